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

std::string shallow_copy_story(const Trace& trace, const Fault& fault,
                               const replay::ShallowCopy& copy) {
  const auto name = [&](Index object) { return quoted_name(trace.objects[object].name); };
  const replay::Step& step = trace.step(copy.step);
  const replay::Span* span =
      step.kind == replay::StepKind::enter ? &trace.spans[step.span] : nullptr;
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
  return std::nullopt;
}

}  // namespace lifeline::layout
