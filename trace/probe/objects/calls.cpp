#include "probe/objects/calls.hpp"

#include <algorithm>

#include "lifeline/record/event.hpp"
#include "lifeline/record/exceptions.hpp"
#include "lifeline/record/span.hpp"
#include "probe/objects/life_step.hpp"
#include "probe/objects/locals.hpp"
#include "probe/objects/location.hpp"
#include "probe/objects/stack_limit.hpp"
#include "probe/objects/touches.hpp"
#include "probe/storage/remains.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using record::Event;
using Role = Function::Role;

/// What GCC's prologue writes at the start of a call's slots.
struct SlotHeader {
  static constexpr Address kMagic = 0x41B5'8AB3;

  Address magic;
  const char* text;
  Address function;
};

constexpr std::size_t kRememberedResults = 8;

bool has_header_of(Address start, const Function& function) {
  const auto header = load<SlotHeader>(start);
  return header.magic == SlotHeader::kMagic && header.function == function.code.start;
}

/// For slots that are too large for the probe's areas, or too many. Zero if the call has none.
Address find_slots_on_stack(const Function& function, const StackFrame& frame) {
  if (function.has_been_entered && function.slots.empty()) return 0;
  const std::vector<StackFrame>& trail = this_thread().trail;
  const auto own = std::ranges::find(trail, frame.address, &StackFrame::address);
  if (own == trail.begin()) return 0;
  for (Address at = std::prev(own)->address; at + sizeof(SlotHeader) <= frame.address;
       at += sizeof at) {
    if (has_header_of(at, function)) return at;
  }
  return 0;
}

void record_call(Call& call) {
  const Function& function = *call.function;
  // A constructor that the compiler wrote is a step, or else nothing that the user would know.
  if (function.is_implicit && function.role != Role::ordinary) return;
  if (function.is_of_guard() || record::Span::claim_body(function.name)) return;
  if (function.role == Role::ordinary && function.subject != nullptr &&
      is_plain(*function.subject)) {
    call.object = find_object(call.self, *function.subject, Need::used);
    if (call.object != nullptr) call.object->thread = this_thread().number;
    if (call.object != nullptr && call.object->is_live()) settle_members(*call.object);
  }
  Event event = Event::late("call");
  event.text("function", function.qualified_name);
  record::ObjectId id = call.object != nullptr ? call.object->id : call.frame.self();
  if (id == 0 && function.subject != nullptr) id = instance_with_base(call.self, *function.subject);
  if (id != 0) event.number("id", id);
  if (call.object != nullptr && function.is_virtual) event.flag("virtual");
  if (function.is_resumption) event.flag("resumed");
  event.here().write();
  call.closing_event = "return";
}

void remember_result(Thread& thread, const Call& call) {
  const Type* result = call.function->result;
  if (result == nullptr ||
      (result->kind != Type::Kind::pointer && result->kind != Type::Kind::reference) ||
      !call.last_return.is_known()) {
    return;
  }
  std::erase_if(thread.indirect_results,
                [&](const IndirectResult& other) { return other.function == call.function; });
  if (thread.indirect_results.size() == kRememberedResults) {
    thread.indirect_results.erase(thread.indirect_results.begin());
  }
  thread.indirect_results.push_back({call.function, call.last_return});
}

void release_storage(Thread& thread, Call& call) {
  constexpr std::size_t kGap = 32;
  for (const Extent array : call.arrays) {
    set_state({array.start - kGap, array.size + 2 * kGap}, ByteState::ordinary);
  }
  thread.added_to_stack -= added_frame_size(*call.function);
  thread.last_slots = call.slots_on_stack == nullptr ? call.slots : nullptr;
  if (call.slots == nullptr) return;
  clear_remains(call.slots->extent);
  close_slot_area(*call.slots, call.line_of_exit());
}

}  // namespace

void locate_after_jumps() {
  Thread& thread = this_thread();
  // The walk ends at the innermost call's frame, which another call may have taken over.
  while (!thread.locate() && !thread.trail.empty() &&
         thread.stack.contains(thread.trail.back().address) &&
         thread.trail.back().address >= thread.calls.back().frame.address()) {
    close_call();
  }
}

std::optional<StackFrame> frame_of(const Function& function) {
  const std::vector<StackFrame>& trail = this_thread().trail;
  const auto found = std::ranges::find(trail, function.code.start, &StackFrame::entry);
  return found != trail.end() ? std::optional(*found) : std::nullopt;
}

Call start_call(const Function& function, const StackFrame& frame) {
  Thread& thread = this_thread();
  SlotArea* area = std::exchange(thread.next_slots, nullptr);
  if (area != nullptr && !has_header_of(area->extent.start, function)) area = nullptr;
  const Address first = area != nullptr ? area->extent.start : find_slots_on_stack(function, frame);
  if (!function.has_been_entered) {
    debug_info().add_slots(function, first != 0 ? load<SlotHeader>(first).text : "");
  }
  Call call{&function, Frame(function, frame.address, first), take_call_number(),
            record::exceptions_in_flight()};
  if (function.subject != nullptr) {
    call.self = load(frame.address + static_cast<Address>(function.subject_offset));
  }
  thread.added_to_stack += added_frame_size(function);
  make_room_on_stack(thread);
  if (first == 0 || function.slots.empty() ||
      (area == nullptr && (has_own_stacks() || !thread.stack.contains(first))))
    return call;
  if (area == nullptr) {
    constexpr std::size_t kSmallestGap = 12;
    const Slot& last = function.slots.back();
    call.slots_on_stack =
        std::make_unique<SlotArea>(SlotArea{{first, last.offset + last.size + kSmallestGap}});
    area = call.slots_on_stack.get();
    forget_within(area->extent);
    for (const Slot& slot : function.slots) {
      if (slot.local == nullptr || !slot.local->is_parameter) {
        mark_unset({first + slot.offset, std::min(slot.size, kLongestMarking)});
      }
    }
  }
  *area = {area->extent, &function, &thread, thread.calls.size(), call.serial};
  open_slot_area(*area);
  call.slots = area;
  return call;
}

void open_call(Call call, const StackFrame& frame) {
  Thread& thread = this_thread();
  const Function& function = *call.function;
  const record::Where site = thread.where();
  watch_locals(call);
  const bool is_step = begin_life_step(call);
  if (!is_step) record_call(call);

  Call* caller = thread.innermost();
  if (caller != nullptr) caller->has_had_steps = true;
  const bool is_of_guard = function.is_of_guard() && caller != nullptr;
  call.position = is_of_guard ? caller->position : debug_info().position_at(frame.code);
  // Until its own first line begins, what changes is its caller's doing.
  if (caller != nullptr) call.line = site;
  call.frame.move_to(frame.code, call.position.where);
  thread.calls.push_back(std::move(call));
  if (!is_of_guard && (is_step || !function.is_implicit || function.role == Role::ordinary)) {
    Event::late("body").at(thread.where()).write();
  }
  adopt_parameters(thread.calls.back(), site);
  if (function.has_own_lines()) thread.calls.back().line = {};
}

void close_call() {
  Thread& thread = this_thread();
  Call& call = thread.calls.back();
  close_frame(call);
  end_life_step(call);
  if (!call.closing_event.empty()) {
    Event event = Event::late(call.closing_event);
    if (call.is_unwinding()) event.flag("unwound");
    event.write();
  }
  remember_result(thread, call);
  release_storage(thread, call);
  thread.calls.pop_back();
  touches.line_start = touches.count;
}

bool is_in_slots_on_stack(Address address) {
  Thread* thread = known_thread();
  const Call* call = thread != nullptr ? thread->innermost() : nullptr;
  return call != nullptr && call->slots_on_stack != nullptr &&
         call->slots->extent.contains(address);
}

}  // namespace lifeline::probe
