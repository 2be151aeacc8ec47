#include "layout/root_cause_story.hpp"

#include <fmt/format.h>

#include "layout/fault_place.hpp"
#include "layout/label.hpp"
#include "layout/misuse_words.hpp"

namespace lifeline::layout {
namespace {

using replay::Fault;

/// "reads it through `o.data` at line 8"
std::string second_touch(const Trace& trace, const Fault& fault) {
  const std::string here = at_line(trace, site_of(trace, fault.step));
  if (!fault.is_use_of_dead()) return "frees it again" + here;
  if (fault.misuse == kNone || trace.step(fault.step).kind != replay::StepKind::misuse)
    return "uses it" + here;
  const replay::Misuse& misuse = trace.misuses[fault.misuse];
  std::string text = "uses it";
  if (misuse.access == replay::Access::read) text = "reads it";
  if (misuse.access == replay::Access::write) text = "writes to it";
  if (!misuse.through.empty()) text += " through " + quoted_name(misuse.through);
  return text + here;
}

std::string hand_written_copy_story(const Trace& trace, const Fault& fault,
                                    const replay::ShallowCopy& copy, const replay::Span& span) {
  const auto name = [&](Index object) { return quoted_name(trace.objects[object].name); };
  const bool is_move = span.form == replay::Form::move;
  const std::string fix =
      is_move ? fmt::format(
                    "A move has to leave its source owning nothing, so set the source's `{}` "
                    "to nullptr, as std::exchange does.",
                    copy.member)
              : "Give the copy an allocation of its own, or let a std::string, a std::vector or a "
                "std::shared_ptr own that.";
  return fmt::format(
      "{2} is {1} to {0}{3}: the {4} {5} of {6} takes the pointer `{7}`, and {2} keeps it too, so "
      "both own {8}. The destructor of {9} frees it{10}, and then {11} {12}, which is undefined "
      "behaviour. {13}",
      name(copy.copy), is_move ? "moved" : "copied", name(copy.original), at_line(trace, span.site),
      is_move ? "move" : "copy", span.is(replay::LifeStep::assign) ? "assignment" : "constructor",
      span.name, copy.member, name(copy.buffer), name(copy.freer),
      at_line(trace, site_of(trace, fault.died)), name(copy.user), second_touch(trace, fault), fix);
}

std::string two_owners_story(const Trace& trace, const Fault& fault, replay::TwoOwners owners) {
  return fmt::format(
      "{0} and {1} each own {2} without knowing of the other, as when two smart pointers are made "
      "from one raw pointer. {1} deletes it{3}, and then the program {4}, which is undefined "
      "behaviour. Make it with std::make_shared or std::make_unique, and copy or move that smart "
      "pointer to get another.",
      quoted_holder(trace, owners.other), quoted_holder(trace, owners.freer),
      quoted_name(trace.objects[trace.outermost(fault.object)].name),
      at_line(trace, site_of(trace, fault.died)), second_touch(trace, fault));
}

std::string shallow_copy_story(const Trace& trace, const Fault& fault,
                               const replay::ShallowCopy& copy) {
  const auto name = [&](Index object) { return quoted_name(trace.objects[object].name); };
  const replay::Step& step = trace.step(copy.step);
  const replay::Span* span =
      step.kind == replay::StepKind::enter ? &trace.spans[step.span] : nullptr;
  if (span != nullptr && !span->is_trivial && !span->is_implicit && !span->is_defaulted)
    return hand_written_copy_story(trace, fault, copy, *span);
  const bool is_assignment = span != nullptr && span->is(replay::LifeStep::assign);
  const bool is_move = span != nullptr && span->form == replay::Form::move && !span->is_trivial;
  const std::string_view what = is_move ? "move" : "copy";
  return fmt::format(
      "{0} is {1} a shallow copy of {2}{3}: the {4} {5} takes only the pointer `{6}`, so both own "
      "{7}. The destructor of {8} frees it{9}, and then {10} {11}, which is undefined behaviour. "
      "Follow the rule of three: {12} frees something in its destructor, so {13}, or let a "
      "std::string, a std::vector or a std::unique_ptr own that.",
      name(copy.copy), is_assignment ? "assigned" : "made as", name(copy.original),
      at_line(trace, site_of(trace, copy.step)),
      span != nullptr && span->is_defaulted ? "defaulted" : "implicit", what, copy.member,
      name(copy.buffer), name(copy.freer), at_line(trace, site_of(trace, fault.died)),
      name(copy.user), second_touch(trace, fault), trace.objects[copy.freer].type,
      is_move ? "write its copies and moves too, and have a move set the source's pointer to null"
              : "write or delete its copy constructor and its copy assignment too");
}

std::string self_assignment_story(const Trace& trace, const Fault& fault,
                                  const replay::Span& span) {
  return fmt::format(
      "{} is assigned to itself{}. Its assignment operator frees {}{} and then {}, which is "
      "undefined behaviour. Make it safe for self-assignment: return early if `this == &other`, or "
      "make the new copy before you free the old one, as copy-and-swap does.",
      quoted_name(trace.objects[span.object].name), at_line(trace, span.site),
      quoted_name(trace.objects[trace.outermost(fault.object)].name),
      at_line(trace, site_of(trace, fault.died)), second_touch(trace, fault));
}

}  // namespace

std::optional<std::string> root_cause_story(const Trace& trace, const Fault& fault,
                                            const replay::RootCauses& causes) {
  const bool is_second_end =
      fault.kind == Fault::Kind::freed_twice || fault.kind == Fault::Kind::destroyed_twice;
  if (fault.object == kNone || (!fault.is_use_of_dead() && !is_second_end)) return std::nullopt;
  if (trace.objects[trace.outermost(fault.object)].origin != replay::Origin::allocation)
    return std::nullopt;
  if (const Index span = causes.self_assignment(fault); span != kNone)
    return self_assignment_story(trace, fault, trace.spans[span]);
  if (const auto copy = causes.shallow_copy(fault)) return shallow_copy_story(trace, fault, *copy);
  if (const auto owners = causes.two_owners(fault)) return two_owners_story(trace, fault, *owners);
  return std::nullopt;
}

}  // namespace lifeline::layout
