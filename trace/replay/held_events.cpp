// The events of the recorder's search for what the program still holds as it ends.
#include "replay/builder.hpp"

namespace lifeline::replay {

void Builder::on_held(const Event& event) { trace_.objects[required_object(event)].is_held = true; }

void Builder::on_searched(const Event& /*event*/) {
  trace_.has_searched = true;
  trace_.exiting_thread = thread_->number;
}

}  // namespace lifeline::replay
