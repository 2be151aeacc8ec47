#include "probe/objects/changes.hpp"

#include <algorithm>
#include <span>

#include "lifeline/record/exceptions.hpp"
#include "probe/objects/allocations.hpp"
#include "probe/objects/copies.hpp"
#include "probe/objects/elements.hpp"
#include "probe/objects/locals.hpp"
#include "probe/objects/touches.hpp"
#include "probe/objects/value.hpp"

namespace lifeline::probe {
namespace {

// Callers' variables change through references and captures. Those further out are compared on the
// way back, which keeps large programs linear.
constexpr std::size_t kWatchedCalls = 16;

// GCC reports an expression once, although the lines that follow may access it again.
constexpr std::size_t kRememberedTouches = 16;

// A compiled library changes objects with no hook, most often those that have just been made.
constexpr std::size_t kNewestCompared = 16;

std::span<Call> watched_calls() {
  std::vector<Call>& calls = this_thread().calls;
  return std::span(calls).last(std::min(calls.size(), kWatchedCalls));
}

void compare_object(Object& object, const Look& look) {
  if (object.is_live() && object.thread == this_thread().number) compare_members(object, look);
}

/// The objects that the thread has accessed since the last look, in that order.
std::vector<Object*> take_touched_objects() {
  std::vector<Object*> found;
  const Object* last = nullptr;
  for (auto number = touches.kept_from(touches.compared); number < touches.count; ++number) {
    const Extent extent = touches.at(number).extent;
    if (last != nullptr && last->parts.empty() && last->extent.contains(extent.start) &&
        extent.end() <= last->extent.end()) {
      continue;
    }
    for (Object* object : objects_overlapping(extent)) {
      if (object->is_live() && std::ranges::find(found, object) == found.end()) {
        found.push_back(object);
      }
      last = object;
    }
  }
  touches.compared = touches.count;
  return found;
}

void compare_touched_objects(const Look& look) {
  std::vector<Object*>& remembered = this_thread().touched;
  for (Object* object : take_touched_objects()) {
    compare_object(*object, look);
    std::erase(remembered, object);
    remembered.push_back(object);
    if (remembered.size() > kRememberedTouches) remembered.erase(remembered.begin());
  }
}

/// Storage of unknown origin may have been unmapped since it was last accessed.
void compare_untouched_objects(const Look& look) {
  const Look unplaced{{}, look.spared};
  for (Object* object : this_thread().touched) {
    if (object->storage != Storage::unknown) compare_object(*object, look);
  }
  for (Object* object : newest_objects(kNewestCompared)) {
    const bool may_be_shared = has_several_threads() && object->storage != Storage::stack;
    if (object->storage != Storage::unknown)
      compare_object(*object, may_be_shared ? unplaced : look);
  }
}

}  // namespace

void detect_plain_changes(Look look) {
  Thread& thread = this_thread();
  Call* call = thread.innermost();
  if (!look.changed_at.is_known()) look.changed_at = thread.running_line();
  const auto block = thread.unannounced != 0 ? block_around(thread.unannounced) : std::nullopt;
  if (block && !block->extent.overlaps(look.spared)) announce_allocation();
  const bool has_lost_touches = touches.count - touches.compared > Touches::kKept;
  record_trivial_assignments(look);
  if (call != nullptr && look.ends_line) record_assignment_on_line(*call, look);
  for (Watch& watch : thread.statics) compare_variable(watch, look);
  for (Call& watched : watched_calls()) compare_locals(watched, look);
  compare_element_pointers(look);

  // A constructor or an assignment takes a value before it changes the object that it came from.
  Object* subject = call != nullptr ? call->object : nullptr;
  const Function::Role role = call != nullptr ? call->function->role : Function::Role::ordinary;
  if (subject != nullptr && role != Function::Role::ordinary &&
      role != Function::Role::destructor) {
    compare_object(*subject, look);
  }
  compare_touched_objects(look);
  for (Object* object : newest_objects(has_lost_touches ? kMostCompared : 0)) {
    if (object->storage != Storage::unknown) compare_object(*object, look);
  }
  compare_untouched_objects(look);
  if (subject != nullptr &&
      (role != Function::Role::ordinary || subject->storage != Storage::unknown)) {
    compare_object(*subject, look);
  }
  compare_all_counts(look);
  if (call != nullptr) expire_residents(*call);
}

void detect_variable_changes(const Look& look, bool assigned_here) {
  detect_plain_changes(look);
  const Thread& thread = this_thread();
  for (Call& call : watched_calls()) {
    call.frame.record_variables(assigned_here ? thread.where() : thread.running_line());
  }
}

void detect_changes(const Look& look) {
  Look fuller = look;
  // Whatever changed before the library was entered has been noticed on the way in.
  if (const Call* call = this_thread().innermost(); call != nullptr && call->is_in_holder) {
    fuller.changed_at = call->frame.where();
  }
  detect_variable_changes(fuller);
  record::catch_up_with_exceptions();
}

void claim_objects_at(Address address) {
  for (Object* object : objects_around(address)) object->thread = this_thread().number;
}

}  // namespace lifeline::probe
