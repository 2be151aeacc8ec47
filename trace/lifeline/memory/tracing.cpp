#include "lifeline/memory/tracing.hpp"

#include "lifeline/record/event.hpp"
#include "lifeline/record/registry.hpp"

namespace lifeline::detail {

void trace_abandoned(const void* storage, record::Cause cause, record::Where where) {
  const record::Resident resident = record::resident_at(storage);
  if (resident.id == 0 || resident.dead || resident.start != storage) return;
  record::Event event("expire");
  event.number("id", resident.id).text("cause", name_of(cause));
  if (resident.has_work_at_its_end) event.flag("skipped");
  event.here(where).write();
  record::mark_dead(storage);
}

void trace_unzeroed(record::ObjectId id) {
  record::Event("appear").number("id", id).here().write();
}

}  // namespace lifeline::detail
