#include "layout/misuse_advice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "layout/advice.hpp"
#include "layout/fault_place.hpp"

namespace lifeline::layout {
namespace {

using replay::Cause;
using replay::Emptied;
using replay::Fault;
using replay::kNone;
using replay::Misuse;
using replay::MisuseKind;
using replay::Origin;
using replay::Through;
using replay::Trace;

bool is_a_closure(const MisuseWords& words) {
  return words.has_type("lambda") || words.has_type("std::function");
}

std::string changed_container_fix(const MisuseWords& words) {
  const Misuse& misuse = words.facts();
  if (misuse.through_kind == Through::loop) {
    return "Do not add or remove elements inside a range-based for over the same container: "
           "collect "
           "the changes and make them after the loop, or use std::erase_if.";
  }
  if (misuse.through_kind == Through::view || words.has_type("std::string")) {
    return "A view or a pointer into it lasts only until it changes, so take that afterwards, or "
           "keep a copy.";
  }
  if (words.is_rearranged()) {
    return "Get the iterator or the reference again after the change, or keep an index or a key "
           "in its place.";
  }
  if (misuse.cause == Cause::growth) {
    return "Keep an index in place of a pointer, a reference or an iterator, or reserve enough "
           "room "
           "before you take one.";
  }
  if (misuse.through_kind == Through::iterator && method_of(misuse.ended_via) == "erase") {
    const std::string_view name = misuse.through.empty() ? "it" : misuse.through;
    return fmt::format(
        "Go on from the iterator that erase returns, as in `{0} = {1}.erase({0})`, and advance it "
        "only when nothing was erased.",
        name, misuse.is_contents && !misuse.name.empty() ? misuse.name : "items");
  }
  return "Finish with it, or copy it, before it is removed, and keep no pointer, reference or "
         "iterator to it afterwards.";
}

std::string_view temporary_fix(const MisuseWords& words) {
  if (words.facts().through_kind == Through::loop) {
    return "A range-based for keeps only the last temporary of its range alive, so put the object "
           "in "
           "a variable before the loop.";
  }
  if (words.facts().through_kind == Through::view) {
    return words.has_type("std::string")
               ? "A view owns nothing, so keep the result in a std::string variable, and view that."
               : "A view owns nothing, so keep the result in a variable, and view that.";
  }
  return "A temporary lasts only to the end of its statement, so keep the object itself in a "
         "variable, and not a pointer or a reference into it.";
}

std::string_view local_fix(const Misuse& misuse, bool is_on_another_thread) {
  if (is_on_another_thread) {
    return "Join the thread before the variable ends, or give the thread a copy of its own.";
  }
  if (misuse.through_kind == Through::capture) {
    return "A capture by reference keeps nothing alive, so capture by value what a lambda needs "
           "after the variable's end.";
  }
  if (!misuse.returned.empty()) {
    return "Let no pointer, reference or view to a local leave its function: return or store the "
           "value itself.";
  }
  return "Declare the variable further out, so that it outlives every use, or keep a copy of it.";
}

/// Whether the program reads the pointer to the next node out of the node that it has just freed.
bool follows_a_link(const Trace& trace, const Fault& fault, const Misuse& misuse) {
  if (misuse.access != replay::Access::read || fault.object == kNone) return false;
  const replay::Object& node = trace.objects[fault.object];
  return std::ranges::any_of(node.fields, [&](const replay::Field& field) {
    if (field.name != misuse.member || field.link != replay::Link::pointer) return false;
    const replay::Index target = field.values.at(fault.died - 1).target;
    return target == kNone ? field.name.find("next") != std::string_view::npos
                           : trace.objects[target].type == node.type;
  });
}

std::string heap_fix(const Trace& trace, const Fault& fault, const Misuse& misuse) {
  if (misuse.cause == Cause::last_owner) {
    return "A plain pointer or a reference does not keep it alive: hold a std::shared_ptr for as "
           "long as you use it, or a std::weak_ptr to ask whether it is still there.";
  }
  if (misuse.cause == Cause::unique_owner) {
    return "A plain pointer or a reference only borrows it, so let its std::unique_ptr keep it "
           "until the last use.";
  }
  if (misuse.through_kind == Through::capture) {
    return "A lambda keeps nothing alive that it captures by pointer or by reference: remove the "
           "callback before the object ends, or capture a copy or a std::shared_ptr.";
  }
  const bool is_from_c = is_from_c_allocator(trace, misuse, fault.object);
  if (follows_a_link(trace, fault, misuse)) {
    return fmt::format("Copy `{}` into a variable before the {}, and go on from that copy.",
                       misuse.through.empty()
                           ? std::string(misuse.member)
                           : fmt::format("{}->{}", misuse.through, misuse.member),
                       is_from_c ? "free" : "delete");
  }
  if (is_from_c) return "Free it only after its last use, and keep no pointer to it beyond that.";
  return "Delete it only after its last use, and first remove every other pointer to it; a "
         "std::unique_ptr makes plain who owns it.";
}

/// Empty unless a function of the C library ended the storage.
std::string_view c_function_fix(const MisuseWords& words) {
  if (words.is_ended_by("realloc"))
    return "Use only the pointer that realloc returns, and work out any other from that one.";
  if (words.is_ended_by("getline")) {
    return "Any getline may replace its buffer, so copy what you need from a line before you read "
           "the next.";
  }
  if (words.is_ended_by("fclose")) return "Close a file only once, and after its last use.";
  return {};
}

/// The call whose own code makes the misuse, or null.
const replay::Span* misusing_call(const Trace& trace, const Fault& fault) {
  const replay::Step& step = trace.step(fault.step);
  replay::Index span =
      step.kind == replay::StepKind::enter ? trace.spans[step.span].parent : step.span;
  while (span != kNone && trace.spans[span].kind == replay::SpanKind::try_block)
    span = trace.spans[span].parent;
  return span != kNone ? &trace.spans[span] : nullptr;
}

/// Whether `call` resumes a coroutine, and the storage ended with the statement that started one.
bool outlives_its_argument(const Trace& trace, const replay::Span& call, const Misuse& misuse) {
  if (!call.is_resumed || misuse.cause != Cause::statement_end || !misuse.ended) return false;
  return std::ranges::any_of(trace.spans, [&](const replay::Span& start) {
    return !start.is_resumed && start.name == call.name && start.site == misuse.ended;
  });
}

/// Empty unless a lambda or a coroutine has kept a pointer or a reference for too long.
std::string_view deferred_call_fix(const Trace& trace, const Fault& fault, const Misuse& misuse) {
  const replay::Span* call = misusing_call(trace, fault);
  if (call == nullptr) return {};
  if (call->name == "lambda" && misuse.through == "this") {
    return "A lambda that captures `this` keeps pointing to that very object, even after the "
           "object "
           "is copied, moved or destroyed. Capture copies of what it needs, pass it the object as "
           "a parameter, or keep the object alive and in one place.";
  }
  if (outlives_its_argument(trace, *call, misuse)) {
    return "A coroutine runs on after the statement that called it, and a reference parameter "
           "keeps nothing alive: take the parameter by value, or keep the argument in a variable "
           "that outlives the coroutine.";
  }
  return {};
}

std::string dead_fix(const Trace& trace, const Fault& fault, const MisuseWords& words) {
  const Misuse& misuse = words.facts();
  if (fault.object != kNone && !trace.objects[trace.outermost(fault.object)].is_cpp()) {
    return std::string(Advice(trace, fault).for_a_use());
  }
  if (misuse.through_kind == Through::capture && is_a_closure(words)) {
    return "A lambda's captures end with its closure, even while it runs: copy what it still needs "
           "into locals first, or make replacing it the last thing that it does.";
  }
  if (const std::string_view fix = deferred_call_fix(trace, fault, misuse); !fix.empty())
    return std::string(fix);
  if (words.is_ended_by("free")) return heap_fix(trace, fault, misuse);
  if (words.has_type("coroutine frame")) {
    return "A coroutine's locals end with its frame, so destroy the frame only after their last "
           "use.";
  }
  if (misuse.cause == Cause::growth || misuse.cause == Cause::library)
    return changed_container_fix(words);
  if (misuse.cause == Cause::explicit_call) {
    return "Do not call the destructor by name, unless you build a new object there before the "
           "next use.";
  }
  if (misuse.cause == Cause::handled) {
    return "An exception object ends with its handler, so copy what you need inside the catch, "
           "such as the text of what() into a std::string, or keep a std::exception_ptr.";
  }
  if (misuse.cause == Cause::program_end) {
    return "Statics are destroyed in the reverse order of their construction, so have it made "
           "first: define it earlier, or use it in the constructor of the static that needs it.";
  }
  if (misuse.returned.empty() &&
      (misuse.origin == Origin::temporary || misuse.cause == Cause::statement_end))
    return std::string(temporary_fix(words));
  if (misuse.cause == Cause::scope_exit || misuse.storage == "stack" || !misuse.returned.empty())
    return std::string(
        local_fix(misuse, trace.step(fault.step).thread != 0 && misuse.returned.empty()));
  if (misuse.cause == Cause::free || misuse.origin == Origin::allocation ||
      misuse.storage == "heap")
    return heap_fix(trace, fault, misuse);
  return "Keep it alive until its last use, and keep no pointer or reference to it beyond that.";
}

std::string_view null_fix(const Misuse& misuse) {
  switch (misuse.emptied) {
    case Emptied::move:
      return "Use it before the move, or pass a reference to the object if the other side need not "
             "own it.";
    case Emptied::release:
      return "Use the pointer that release returned, or call get if you only want to borrow it.";
    case Emptied::never_set:
      return "Give it an object before you use it, or test it for null first.";
    case Emptied::reset:
    case Emptied::assignment: return "Use it before it is emptied, or test it for null first.";
    case Emptied::unknown: break;
  }
  return "Test it for null first, or make sure that it has an object by then.";
}

std::string unbuilt_fix(const Trace& trace, const Fault& fault, const Misuse& misuse) {
  switch (unbuilt_thing(trace, fault, misuse)) {
    case Unbuilt::pointer: return "Give a pointer an object, or nullptr, where you declare it.";
    case Unbuilt::member:
      return fmt::format(
          "Declare `{}` before any member that needs it. A base class is built before every "
          "member, so give a base what it needs from the constructor's parameters instead.",
          misuse.member);
    case Unbuilt::static_variable:
      return "Make it a static local of a function that returns a reference to it, so that it is "
             "built at its first use.";
    case Unbuilt::other: break;
  }
  return "Initialise it before its first use.";
}

/// Whether the access is made by a function that takes the storage for a C string.
bool is_by_a_string_function(const MisuseWords& words) {
  const std::string_view via = words.facts().via;
  const std::string_view name = method_of(via);
  if (via.starts_with("std::string::") || via.starts_with("std::basic_string::") ||
      name == "operator<<" || name == "operator>>") {
    return words.has_type("char") || words.has_type("const char");
  }
  if (name.ends_with("printf") || name.ends_with("scanf")) return words.facts().element_size <= 1;
  return name.starts_with("str") || name.starts_with("wcs") || name.starts_with("ato") ||
         name.ends_with("puts") || name.ends_with("gets");
}

/// Empty unless the storage is one object from a `new` with no brackets.
std::string single_new_fix(const Trace& trace, const Misuse& misuse) {
  const std::string expression = fmt::format("new {}", misuse.type);
  if (misuse.is_contents || misuse.type.empty() || misuse.type.ends_with(']') ||
      !misuse.member.empty() || !misuse.name.starts_with(expression) ||
      misuse.name.find('[') != std::string_view::npos || misuse.size != misuse.element_size) {
    return {};
  }
  const std::string_view code = trace.code_at(misuse.made);
  if (const std::size_t at = code.find(expression + "("); at != std::string_view::npos) {
    const std::string_view rest = code.substr(at + expression.size() + 1);
    const std::size_t close = rest.find_first_of("(),");
    if (close != 0 && close != std::string_view::npos && rest[close] == ')') {
      return fmt::format(
          "`{0}({1})` makes one {2}, and initialises it from {1}. For an array write `{0}[{1}]`, "
          "or use a std::vector.",
          expression, rest.substr(0, close), misuse.type);
    }
  }
  return fmt::format("That new makes one {}. For an array write `{}[n]`, or use a std::vector.",
                     misuse.type, expression);
}

/// The head of the nearest loop at or just above `place`, if its condition has a <=.
replay::Place loop_with_less_or_equal(const Trace& trace, replay::Place place) {
  constexpr int kMostLines = 4;
  for (int left = kMostLines; place && left > 0; --left, --place.line) {
    const std::string_view code = trace.code_at(place);
    for (const std::string_view head : {"for (", "for(", "while (", "while("}) {
      if (const std::size_t at = code.find(head); at != std::string_view::npos)
        return code.find("<=", at) != std::string_view::npos ? place : replay::Place{};
    }
    if (left < kMostLines && code.find('}') != std::string_view::npos) break;
  }
  return {};
}

std::string bounds_fix(const Trace& trace, const Fault& fault, const MisuseWords& words) {
  const Misuse& misuse = words.facts();
  if (misuse.is_before) return "Check that the index cannot fall below zero.";
  if (misuse.is_reserved) {
    return "Room from reserve holds no elements, so add them with push_back or resize, and keep "
           "the index below size().";
  }
  if (misuse.is_contents && words.element_count() == 0U) {
    return "Add elements with push_back or resize before you use them, or test empty() first.";
  }
  if (std::string fix = single_new_fix(trace, misuse); !fix.empty()) return fix;
  if (is_by_a_string_function(words)) {
    return misuse.access == replay::Access::read
               ? "A C string is read up to its terminating '\\0', so the buffer has to hold that "
                 "as well: make it one longer than the text and end it with a zero, or use "
                 "std::string."
               : "A C string needs room for its terminating '\\0' as well, so give the buffer at "
                 "least strlen + 1 bytes, or use std::string.";
  }
  if (const std::string_view via = method_of(misuse.via); via.starts_with("mem"))
    return fmt::format("Give {} no more bytes than the storage has.", via);
  if (misuse.through_kind == Through::iterator) {
    return "end() is past the last element, so compare an iterator with it before you use it.";
  }
  if (words.index() && words.index() == words.element_count()) {
    if (const auto loop = loop_with_less_or_equal(trace, trace.step(fault.step).place)) {
      return fmt::format(
          "That is one past the last element: see whether the loop{} needs < in place of <=.",
          at_line(trace, loop));
    }
    return "That is one past the last element, so keep the index below the size.";
  }
  return misuse.is_contents
             ? "Check the index against size(), or use at, which throws if it is wrong."
             : "Check the index against the size, or use a std::vector and its at.";
}

}  // namespace

Unbuilt unbuilt_thing(const Trace& trace, const Fault& fault, const Misuse& misuse) {
  if (misuse.is_unset) return Unbuilt::pointer;
  if (misuse.is_late) return Unbuilt::static_variable;
  const bool is_being_built =
      fault.object != kNone &&
      trace.objects[fault.object].phases.at(fault.step) == replay::Phase::constructing;
  if (misuse.storage == "static" && !is_being_built) return Unbuilt::static_variable;
  return misuse.member.empty() ? Unbuilt::other : Unbuilt::member;
}

bool is_from_c_allocator(const Trace& trace, const Misuse& misuse, replay::Index object) {
  if (misuse.ended_via == "free" && object == kNone) return true;
  if (object != kNone) return !trace.allocator_of(trace.objects[trace.outermost(object)]).empty();
  const std::string_view maker = misuse.name.substr(0, misuse.name.find(' '));
  return maker != misuse.name && (maker.ends_with("alloc") || maker.ends_with("dup"));
}

std::string misuse_advice(const Trace& trace, const Fault& fault, const MisuseWords& words) {
  if (words.facts().is_end) {
    return "Compare an iterator with end() before you follow it: find, for one, returns end() when "
           "it finds nothing.";
  }
  if (const std::string_view fix = c_function_fix(words); !fix.empty()) return std::string(fix);
  switch (words.facts().kind) {
    case MisuseKind::dead: return dead_fix(trace, fault, words);
    case MisuseKind::unbuilt: return unbuilt_fix(trace, fault, words.facts());
    case MisuseKind::null: return std::string(null_fix(words.facts()));
    case MisuseKind::bounds: return bounds_fix(trace, fault, words);
    case MisuseKind::freed_twice:
      if (fault.object != kNone) return std::string(Advice(trace, fault).for_a_second_end());
      return words.facts().is_contents
                 ? "A container frees its storage by itself, so let it be destroyed only once, and "
                   "never copy its bytes."
                 : "Give it one owner, and let no copy of the pointer free it.";
    case MisuseKind::not_allocated:
      return "Give delete only the very pointer that new returned, and free only that from malloc.";
    case MisuseKind::wrong_deallocator: break;
  }
  return "Use delete for new, delete[] for new[], and free for malloc.";
}

}  // namespace lifeline::layout
