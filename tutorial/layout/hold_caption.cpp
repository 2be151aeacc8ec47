#include "layout/hold_caption.hpp"

#include <fmt/format.h>

namespace lifeline::layout {
namespace {

using replay::HoldAction;
using replay::Link;

/// Chooses the words for one step. They are templates, which `fill` fills in.
class HoldWords {
 public:
  HoldWords(const Trace& trace, StepNumber number)
      : trace_(trace),
        number_(number),
        hold_(trace.holds[trace.step(number).detail]),
        object_(trace.objects[trace.step(number).object]),
        counts_(object_.counts.at(number)) {}

  [[nodiscard]] std::string label() const {
    std::string text(verb_phrase());
    if (hold_.is_counted) text += ": count {count}";
    if (hold_.link == Link::weak && hold_.action <= HoldAction::release && !is_gone()) {
      text += fmt::format(": weak {}", counts_.weak);
    }
    if (hold_.is_allocated) text += ", newly allocated";
    if (is_gone() && hold_.action != HoldAction::miss) text += " (freed)";
    return fill(text);
  }

  [[nodiscard]] std::string caption() const {
    if (!hold_.holder) return fill(construction_sentence());
    if (hold_.action == HoldAction::move) {
      return fill(hold_.link == Link::sole_owner
                      ? "{Holder} takes {object} over from {source}, so there is still one owner."
                      : "{Holder} takes {object} over from {source}, so no count changes.");
    }
    if (hold_.is_dangling && is_gone()) {
      return fill(
          "{Holder} reaches for the count in {object}, which is already freed: that is undefined "
          "behaviour.");
    }
    if (hold_.action == HoldAction::miss) {
      return fill("Locking {holder} gives null, because the last owner of {object} has let go.");
    }
    if (hold_.action == HoldAction::retain) return fill(retain_sentence());
    return fill(std::string(why_released()).append(release_outcome()));
  }

 private:
  [[nodiscard]] bool is_gone() const { return object_.phases.at(number_) == replay::Phase::gone; }

  [[nodiscard]] std::string_view verb_phrase() const {
    if (hold_.action == HoldAction::move) return "{holder} takes {object} from {source}";
    if (hold_.action == HoldAction::miss) return "{holder} cannot lock {object}";
    const bool retains = hold_.action == HoldAction::retain;
    switch (hold_.link) {
      case Link::weak:
        return retains ? "{holder} watches {object}" : "{holder} stops watching {object}";
      case Link::sole_owner:
        return retains ? "{holder} owns {object}" : "{holder} lets go of {object}";
      case Link::pointer:
        return retains ? "{holder} borrows {object}" : "{holder} forgets {object}";
      default: return retains ? "{holder} retains {object}" : "{holder} releases {object}";
    }
  }

  [[nodiscard]] std::string_view construction_sentence() const {
    if (hold_.action == HoldAction::retain) {
      return "New-instance gives {object} a count of {count}, so that no reference that its "
             "constructor hands out can free it.";
    }
    if (counts_.below_zero > 0) {
      return "After-construction drops a count that new-instance never gave, so the count of "
             "{object} is {count}.";
    }
    return "After-construction drops the first count of {object}, which leaves {count} and frees "
           "nothing.";
  }

  [[nodiscard]] std::string_view retain_sentence() const {
    switch (hold_.link) {
      case Link::weak: return "{Holder} now watches {object}, without keeping it alive.";
      case Link::sole_owner: return "{Holder} now owns {object}, alone, and will free it.";
      case Link::pointer: return "{Holder} now leads to {object}, and will not free it.";
      default: break;
    }
    if (hold_.source) {
      return "Locking {source} makes {holder} an owner of {object}, so the count rises to {count}.";
    }
    if (hold_.is_allocated && object_.counts.at(number_ - 1).strong > 0) {
      return "{Holder} allocates a second count for {object}, because a raw pointer does not lead "
             "to the first.";
    }
    if (hold_.is_allocated)
      return "{Holder} allocates a count beside {object}, and starts it at 1.";
    return hold_.is_counted ? "{Holder} retains {object}, so the count rises to {count}."
                            : "{Holder} retains {object}, which is already being taken apart.";
  }

  [[nodiscard]] std::string_view why_released() const {
    if (hold_.is_replaced) return "{Holder} has a new value, so it ";
    if (!hold_.is_ended) return "{Holder} is set to null, so it ";
    if (hold_.holder.object == kNone) return "{Holder} comes to its end, so it ";
    const replay::Object& owner = trace_.objects[hold_.holder.object];
    if (owner.fields[hold_.holder.index].released == number_)
      return "Cleanup comes to {holder}, so it ";
    return owner.phases.at(number_) == replay::Phase::destroying
               ? "{Holder} goes with {owner}, so it "
               : "{Holder} is taken out, so it ";
  }

  [[nodiscard]] std::string_view release_outcome() const {
    switch (hold_.link) {
      case Link::weak: return "stops watching {object}, which frees nothing.";
      case Link::sole_owner: return "no longer owns {object}.";
      case Link::pointer: return "no longer leads to {object}, which frees nothing.";
      default: break;
    }
    if (!hold_.is_counted) return "releases {object}, which is already being taken apart.";
    if (counts_.below_zero > 0) return "releases {object}; the count falls to {count}, past zero.";
    return counts_.strong == 0 ? "releases {object}, and the count reaches zero."
                               : "releases {object}, and the count falls to {count}.";
  }

  /// "The variable rex", "The field anna.pet"
  [[nodiscard]] std::string subject(const std::string& name) const {
    if (name == "temporary") return "A temporary";
    if (name.ends_with(']')) return "The element " + name;
    if (hold_.holder.object == kNone) return "The variable " + name;
    const replay::Field& field = trace_.objects[hold_.holder.object].fields[hold_.holder.index];
    return (field.managed ? "The field " : "The member ") + name;
  }

  [[nodiscard]] std::string fill(std::string_view words) const {
    const std::string holder = holder_name(trace_, hold_.holder);
    const std::string source = hold_.source ? holder_name(trace_, hold_.source) : "";
    const bool is_namesake = holder == object_.name || source == object_.name;
    const Index owner = hold_.holder.object;
    return fmt::format(
        fmt::runtime(words), fmt::arg("holder", holder), fmt::arg("Holder", subject(holder)),
        fmt::arg("source", source),
        fmt::arg("object", (is_namesake ? "object " : "") + std::string(object_.name)),
        fmt::arg("owner", owner != kNone ? trace_.objects[owner].name : ""),
        fmt::arg("count", counts_.signed_count()));
  }

  const Trace& trace_;
  StepNumber number_;
  const replay::Hold& hold_;
  const replay::Object& object_;
  replay::Counts counts_;
};

}  // namespace

std::string holder_name(const Trace& trace, replay::Holder holder) {
  if (!holder) return "construction";
  if (holder.object == kNone) return std::string(trace.name_of(holder));
  const std::string_view name = trace.name_of(holder);
  return fmt::format("{}{}{}", trace.objects[holder.object].name, name.starts_with('[') ? "" : ".",
                     name);
}

std::string hold_label(const Trace& trace, StepNumber number) {
  return HoldWords(trace, number).label();
}

std::string hold_caption(const Trace& trace, StepNumber number) {
  return HoldWords(trace, number).caption();
}

}  // namespace lifeline::layout
