// The events of the recorder's search for what the program still holds as it ends, and for what
// it has lost.
#include "replay/builder.hpp"

namespace lifeline::replay {

void Builder::on_held(const Event& event) { trace_.objects[required_object(event)].is_held = true; }

void Builder::on_searched(const Event& /*event*/) {
  trace_.has_searched = true;
  trace_.exiting_thread = thread_->number;
}

void Builder::on_dropped(const Event& event) {
  trace_.dropped.push_back({required_object(event), trace_.last() + 1, place_of(event),
                            keep(event.text("name")), keep(event.text("type")),
                            keep(event.text("via"))});
}

void Builder::on_lost(const Event& event) {
  trace_.objects[required_object(event)].lost = next_index(trace_.lost);
  trace_.lost.push_back({place_of(event), keep(event.text("via")), keep(event.text("allocator"))});
}

void Builder::on_link(const Event& event) {
  std::ignore = event.required_number("target");
  trace_.hidden_links.push_back({required_object(event), object_of(event, "target"),
                                 keep(event.text("name")),
                                 named<Link>(record::kLinkNames, event.text("link"))});
}

}  // namespace lifeline::replay
