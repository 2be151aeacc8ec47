// The Builder's handling of misuses, and of their repeats.
#include "replay/builder.hpp"

namespace lifeline::replay {
namespace {

/// Empty for a fault that this version does not know.
std::optional<MisuseKind> misuse_kind_of(const Event& event) {
  const std::string_view fault = event.text("fault");
  if (fault.empty()) throw Damage('"' + std::string(event.text("event")) + R"(" without "fault")");
  return record::find_named<MisuseKind>(record::kMisuseKindNames, fault);
}

}  // namespace

void Builder::on_misuse(const Event& event) {
  const std::optional<MisuseKind> kind = misuse_kind_of(event);
  if (!kind) return;
  const Index object = object_of(event, "id");
  Step& step = add_step(StepKind::misuse, place_of(event));
  step.object = object;
  step.detail = next_index(trace_.misuses);
  trace_.misuses.push_back(
      {.kind = *kind,
       .access = named<Access>(record::kAccessNames, event.text("access")),
       .function = keep(event.text("function")),
       .via = keep(event.text("via")),
       .through = keep(event.text("through")),
       .through_kind = named<Through>(record::kThroughNames, event.text("through_kind")),
       .name = keep(event.text("name")),
       .type = keep(event.text("type")),
       .origin = named<Origin>(record::kOriginNames, event.text("origin")),
       .storage = keep(event.text("storage")),
       .member = keep(event.text("member")),
       .is_contents = event.flag("contents"),
       .made = place_of(event, "made_line", "made_file"),
       .ended = place_of(event, "ended_line", "ended_file"),
       .cause = cause_of(event),
       .ended_via = keep(event.text("ended_via")),
       .returned = keep(event.text("returned")),
       .emptied = named<Emptied>(record::kEmptiedNames, event.text("emptied")),
       .offset = event.number("offset"),
       .size = event.number("size"),
       .element_size = event.number("element_size").value_or(0),
       .is_before = event.flag("before"),
       .is_reserved = event.flag("reserved"),
       .is_end = event.flag("end") && (kind == MisuseKind::bounds || kind == MisuseKind::null),
       .is_unset = event.flag("unset"),
       .is_late = event.flag("late")});
}

void Builder::on_repeats(const Event& event) {
  if (const std::optional<MisuseKind> kind = misuse_kind_of(event)) {
    trace_.repeats[{*kind, place_of(event)}] = event.number("count").value_or(0);
  }
}

}  // namespace lifeline::replay
