#include "layout/leak_story.hpp"

#include <fmt/format.h>

#include "layout/advice.hpp"
#include "layout/fault_place.hpp"
#include "layout/label.hpp"
#include "layout/misuse_words.hpp"
#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

using replay::Fault;
using replay::LostPointer;

constexpr std::size_t kMostParts = 12;

std::string dropped_sentence(const Trace& trace, const replay::Dropped& dropped) {
  const std::string type = everyday_name(dropped.type);
  std::string holder = type.empty() ? "a container" : "a " + type;
  if (!dropped.name.empty()) holder = quoted_name(dropped.name);
  return fmt::format(
      "The last known pointer to it was in {}, and went{}: a container or an array of plain "
      "pointers does not delete what they point to.",
      holder, at_line(trace, dropped.place));
}

std::string lost_pointer_sentence(const Trace& trace, const LostPointer& lost, bool is_cpp) {
  if (lost.how == LostPointer::How::dropped) return dropped_sentence(trace, *lost.dropped);
  const replay::Holder holder = lost.holder;
  const bool is_field = holder.object != kNone;
  const replay::Link link = is_field ? trace.objects[holder.object].fields[holder.index].link
                                     : trace.variables[holder.index].link;
  std::string_view fate = record::owns(link) ? "lets go of it" : "is overwritten";
  if (lost.how == LostPointer::How::out_of_scope) fate = "goes out of scope";
  if (lost.how == LostPointer::How::owner_ended) fate = "ends with its object";
  return fmt::format("The last known {} to it, {}, {}{}.",
                     is_cpp && link != replay::Link::reference ? "pointer" : "reference",
                     quoted_holder(trace, holder), fate, at_line(trace, lost.place));
}

std::string lost_story(const Trace& trace, const Fault& fault, const replay::RootCauses& causes) {
  const replay::Object& object = trace.objects[fault.object];
  const bool is_deleted = object.is_cpp() && trace.allocator_of(object).empty();
  std::string text = is_deleted ? " and is never deleted" : " and is never freed";
  if (fault.held.size() == 1) text += ", so the object that it holds is lost with it";
  if (fault.held.size() > 1)
    text += fmt::format(", so the {} objects under it are lost with it", fault.held.size());
  text += ". ";
  if (const auto failed = causes.failed_constructor(fault.object)) {
    const replay::Span& span = trace.spans[failed->span];
    return text + fmt::format(
                      "The constructor of {0} threw{1} while {2} pointed to it, so the destructor "
                      "of {0} never "
                      "ran. Give it an owner, such as a std::unique_ptr or a std::vector: the "
                      "members that are "
                      "already built are destroyed when a constructor throws.",
                      span.name, at_line(trace, trace.step(span.last).place),
                      quoted_holder(trace, failed->member));
  }
  if (const auto lost = causes.last_pointer(fault.object)) {
    text += lost_pointer_sentence(trace, *lost, object.is_cpp());
  } else {
    text += trace.language == replay::Language::pascal
                ? "No unit or class keeps it when the program ends."
                : "Nothing points to it when the program ends.";
  }
  return text.append(" ").append(Advice(trace, fault).for_a_leak());
}

std::string stranded_story(const Trace& trace, const Fault& fault) {
  const Advice advice(trace, fault);
  if (fault.died == replay::kNever) {
    return std::string(" and destroyed, but its storage never goes back to the heap. ")
        .append(advice.choose({"", "An override of free_instance has to call inherited().",
                               "An override of FreeInstance has to call inherited."}));
  }
  return fmt::format(
      ", and an exception cut its life cycle short{}. The steps after that never run, so its "
      "storage is not given back. {}",
      at_line(trace, site_of(trace, fault.died)),
      advice.choose({"", "Let no exception leave a destructor or before_destruction.",
                     "Let no exception leave a destructor or BeforeDestruction."}));
}

std::string ring_story(const Trace& trace, const Fault& fault) {
  std::string text = ", and owns itself. Its count never reaches zero, so it is never destroyed. ";
  if (fault.ring.size() > 1) {
    text = fault.ring.size() == 2
               ? ", and it and one other object own each other. "
               : fmt::format(", and it and {} other objects own each other in a ring. ",
                             fault.ring.size() - 1);
    text += "Each keeps the next alive when nothing else leads to them, so none is destroyed. ";
  }
  return text.append(Advice(trace, fault).for_a_cycle());
}

/// "new Node#2, made at line 9, is held by new Node.next"
std::string part_line(const Trace& trace, const Fault::Part& part, std::string_view verb) {
  const replay::Object& object = trace.objects[part.object];
  const std::string place = place_label(trace, made_at(trace, object));
  return printable(fmt::format("{}{} is {} by {}", object.name,
                               place.empty() ? "" : ", made at " + place + ",", verb,
                               part_name(trace, part.holder, part.way, Quoting::bare)));
}

}  // namespace

std::string leak_story(const Trace& trace, const Fault& fault, const replay::RootCauses& causes) {
  const std::string start = fmt::format("{} was made{}", trace.objects[fault.object].name,
                                        at_line(trace, birth_place(trace, fault)));
  if (fault.kind == Fault::Kind::ring) return start + ring_story(trace, fault);
  if (fault.kind == Fault::Kind::stranded) return start + stranded_story(trace, fault);
  return start + lost_story(trace, fault, causes);
}

std::vector<std::string> parts_of(const Trace& trace, const Fault& fault) {
  const std::size_t total = fault.ring.size() + fault.held.size();
  const std::size_t listed = total > kMostParts ? kMostParts - 1 : total;
  std::vector<std::string> lines;
  lines.reserve(listed + 1);
  for (std::size_t i = 0; i < listed; ++i) {
    lines.push_back(i < fault.ring.size()
                        ? part_line(trace, fault.ring[i], "owned")
                        : part_line(trace, fault.held[i - fault.ring.size()], "held"));
  }
  if (listed < total) lines.push_back(fmt::format("and {} more", total - listed));
  return lines;
}

}  // namespace lifeline::layout
