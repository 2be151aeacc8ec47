#include "layout/misuse_story.hpp"

#include <fmt/format.h>

#include "layout/advice.hpp"
#include "layout/fault_place.hpp"
#include "layout/label.hpp"
#include "layout/misuse_advice.hpp"
#include "layout/misuse_words.hpp"
#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

using replay::Cause;
using replay::Emptied;
using replay::Fault;
using replay::Misuse;
using replay::MisuseKind;

/// The fault's misuse as seen from the user's line, with the gaps filled from the object's steps.
Misuse facts_for(const Trace& trace, const Fault& fault) {
  Misuse misuse = trace.misuses[fault.misuse];
  if (fault.span != kNone && fault.is_use_of_dead()) {
    const replay::Span& span = trace.spans[fault.span];
    // A misuse inside the call speaks of that function's variables, and not of the caller's.
    const bool is_of_this_call =
        misuse.access == replay::Access::call && misuse.function == span.name;
    if (trace.step(fault.step).kind != replay::StepKind::misuse && !is_of_this_call) {
      misuse.through = {};
      misuse.through_kind = replay::Through::unknown;
    }
    misuse.member = misuse.via = {};
    misuse.access = replay::Access::call;
    misuse.function = span.name;
    if (span.kind == replay::SpanKind::life_step) {
      misuse.access =
          fault.kind == Fault::Kind::copied_dead ? replay::Access::read : replay::Access::write;
    }
  }
  if (fault.object == kNone || misuse.is_contents) return misuse;
  if (!misuse.made) misuse.made = birth_place(trace, fault);
  if (!misuse.ended) misuse.ended = site_of(trace, fault.died);
  if (misuse.cause == Cause::unknown && fault.died != replay::kNever) {
    const replay::Step& end = trace.step(fault.died);
    misuse.cause = end.kind == replay::StepKind::enter ? trace.spans[end.span].cause
                                                       : trace.objects[fault.object].end;
  }
  return misuse;
}

/// Tells what ended the storage, or emptied the pointer. A sentence is empty if nothing is known.
class Background {
 public:
  Background(const Trace& trace, const Fault& fault, const MisuseWords& words)
      : trace_(trace),
        fault_(fault),
        words_(words),
        misuse_(words.facts()),
        whole_(words.whole()),
        there_(at_line(trace, misuse_.ended)) {}

  [[nodiscard]] std::string sentence() const {
    if (misuse_.is_end) return {};
    switch (misuse_.kind) {
      case MisuseKind::dead:
      case MisuseKind::freed_twice: return death();
      case MisuseKind::null: return emptying();
      case MisuseKind::unbuilt: return order();
      case MisuseKind::bounds: return size();
      case MisuseKind::not_allocated:
      case MisuseKind::wrong_deallocator: break;
    }
    return origin();
  }

 private:
  /// "`team` ended", with a capital unless it starts with a name.
  [[nodiscard]] std::string of_whole(std::string_view rest) const {
    std::string text = fmt::format("{} {}.", whole_, rest);
    if (text.starts_with("the ")) text[0] = 'T';
    if (text.starts_with("a ") || text.starts_with("an ")) text.replace(0, text.find(' '), "That");
    return text;
  }

  /// "The push_back at line 9", for the library's function that ended it.
  [[nodiscard]] std::string library_call() const {
    const std::string_view name = method_of(misuse_.ended_via);
    if (name == "operator=") return "The assignment" + there_;
    if (!name.empty()) return fmt::format("The {}{}", everyday_name(name), there_);
    return misuse_.ended ? "The code" + there_ : "The program";
  }

  [[nodiscard]] std::string change_of_container() const {
    const std::string container = misuse_.is_contents ? whole_ : "its container";
    if (misuse_.cause == Cause::growth) {
      return fmt::format("{} made {} grow, which moved its {} to new storage and freed the old.",
                         library_call(), container,
                         words_.has_type("std::string") ? "characters" : "elements");
    }
    if (words_.is_rearranged()) {
      return fmt::format("{} made {} rearrange its storage{}.", library_call(), container,
                         words_.is_invalid_iterator() ? ", which invalidated its iterators" : "");
    }
    const std::string_view name = method_of(misuse_.ended_via);
    if (name.starts_with('~')) return fmt::format("It ended with {}{}.", container, there_);
    if (name.starts_with("erase") || name.starts_with("pop") || name.starts_with("remove"))
      return fmt::format("{} removed it from {}.", library_call(), container);
    if (!misuse_.is_contents)
      return fmt::format("{} ended the life of {}.", library_call(), whole_);
    if (name == "operator=")
      return fmt::format("The assignment to {}{} destroyed what it held.", container, there_);
    return fmt::format("{} made {} give up what it held there.", library_call(), container);
  }

  [[nodiscard]] std::string_view freed_word() const {
    const bool is_from_c = is_from_c_allocator(trace_, misuse_, fault_.object);
    const bool is_cpp = fault_.object == kNone || trace_.objects[fault_.object].is_cpp();
    const bool is_known = fault_.object != kNone || misuse_.name.starts_with("new ");
    return is_known && is_cpp && !is_from_c ? "deleted" : "freed";
  }

  [[nodiscard]] std::string made_and(std::string_view end) const {
    if (!misuse_.made) return of_whole(fmt::format("was {}", end));
    return of_whole(fmt::format("was made{} and {}", at_line(trace_, misuse_.made), end));
  }

  [[nodiscard]] std::string death() const {
    if (words_.is_ended_by("realloc"))
      return fmt::format("The realloc{} replaced that storage and freed it.", there_);
    if (words_.is_ended_by("getline"))
      return fmt::format("The getline{} replaced that buffer with a larger one and freed it.",
                         there_);
    if (words_.is_ended_by("fclose"))
      return fmt::format("The fclose{} closed the file and freed its FILE.", there_);
    if (words_.is_ended_by("free")) return made_and("freed" + there_);
    if (misuse_.cause == Cause::growth || misuse_.cause == Cause::library)
      return change_of_container();
    if (!misuse_.returned.empty()) {
      return of_whole(fmt::format("belonged to a call of {}, and ended with that call{}",
                                  misuse_.returned, there_));
    }
    if (fault_.object != kNone && trace_.objects[fault_.object].placing == replay::Placing::factory)
      return of_whole("was recycled" + there_);
    const auto ended = [&](std::string_view how, std::string_view why = "") {
      return of_whole(fmt::format("{}{}{}", how, there_, why));
    };
    switch (misuse_.cause) {
      case Cause::free: return made_and(std::string(freed_word()) + there_);
      case Cause::unique_owner:
        return made_and(fmt::format("{}{}, when its only owner let go", freed_word(), there_));
      case Cause::last_owner:
        return made_and(fmt::format("destroyed{}, when its last shared_ptr let go", there_));
      case Cause::count_zero:
        return made_and(fmt::format("freed{}, when its count reached zero", there_));
      case Cause::scope_exit: return ended("ended with its block");
      case Cause::statement_end: return ended("ended with its statement");
      case Cause::reference_end: return ended("ended", ", with the reference that kept it alive");
      case Cause::unwinding: return ended("ended", ", when an exception left its block");
      case Cause::program_end:
        return of_whole("is a static, and had already been destroyed as the program was ending");
      case Cause::thread_end: return of_whole("ended with its thread");
      case Cause::handled:
        return ended("ended", ", when the exception had been handled and its catch block was left");
      case Cause::explicit_call: return ended("was destroyed", ", by a call of its destructor");
      case Cause::failed_construction: return ended("ended", ", because its construction threw");
      case Cause::owner: return ended("ended with the object that it was part of");
      case Cause::overwritten: return ended("ended", ", when another object took its place");
      default: break;
    }
    if (misuse_.ended) return ended("ended");
    return misuse_.made ? of_whole("was made" + at_line(trace_, misuse_.made)) : "";
  }

  [[nodiscard]] std::string emptying() const {
    const std::string pointer = misuse_.through.empty() ? "The pointer" : words_.through();
    switch (misuse_.emptied) {
      case Emptied::move:
        return fmt::format("{} was moved from{}, which left it empty.", pointer, there_);
      case Emptied::reset: return fmt::format("{} was reset{}.", pointer, there_);
      case Emptied::release:
        return fmt::format("{} gave up its object with release{}.", pointer, there_);
      case Emptied::assignment: return fmt::format("{} was set to null{}.", pointer, there_);
      case Emptied::never_set:
        return fmt::format("{} has been null since it was made{}.", pointer,
                           at_line(trace_, misuse_.made));
      case Emptied::unknown: break;
    }
    return misuse_.ended ? fmt::format("{} became null{}.", pointer, there_) : "";
  }

  [[nodiscard]] std::string order() const {
    switch (unbuilt_thing(trace_, fault_, misuse_)) {
      case Unbuilt::pointer:
        return misuse_.made ? fmt::format("It was declared{} with no initialiser.",
                                          at_line(trace_, misuse_.made))
                            : "";
      case Unbuilt::member:
        return "Bases and then members are initialised in the order of their declarations, "
               "whatever "
               "the order of the initialiser list.";
      case Unbuilt::static_variable:
        return "Statics are initialised in the order of their definitions within a file, and in no "
               "fixed order between files.";
      case Unbuilt::other: break;
    }
    return {};
  }

  [[nodiscard]] std::string size() const {
    if (misuse_.is_reserved)
      return "That place is within its capacity, but no element is there yet.";
    const std::uint64_t count = words_.element_count().value_or(0);
    const std::string valid =
        count == 1 ? "only valid index is 0" : fmt::format("valid indexes are 0 to {}", count - 1);
    if (!misuse_.made || misuse_.is_contents) return count > 0 ? fmt::format("The {}.", valid) : "";
    return of_whole(fmt::format("was made{}{}", at_line(trace_, misuse_.made),
                                count > 0 ? ", and its " + valid : ""));
  }

  [[nodiscard]] std::string origin() const {
    const std::string where = at_line(trace_, misuse_.made);
    if (misuse_.is_contents) return of_whole("frees its own storage");
    if (misuse_.storage == "stack") return of_whole("was made on the stack" + where);
    if (misuse_.storage == "static") return of_whole("was made in static storage" + where);
    return where.empty() ? "" : of_whole("was made" + where);
  }

  const Trace& trace_;
  const Fault& fault_;
  const MisuseWords& words_;
  const Misuse& misuse_;
  std::string whole_;
  std::string there_;  // " at line 9", where it ended.
};

}  // namespace

std::optional<std::string> misuse_story(const Trace& trace, const Fault& fault) {
  if (fault.misuse == kNone) return std::nullopt;
  const bool is_dead = trace.misuses[fault.misuse].kind == MisuseKind::dead;
  if (is_dead && !fault.is_use_of_dead() && fault.object != kNone) return std::nullopt;

  const MisuseWords words(trace, facts_for(trace, fault), fault.object, Quoting::backquotes);
  const std::string here = place_label(trace, site_of(trace, fault.step));
  std::string story =
      fmt::format("{} program {}: that is undefined behaviour. ",
                  here.empty() ? "The" : "At " + here + " the", misuse_clause(words));
  if (const std::string background = Background(trace, fault, words).sentence();
      !background.empty())
    story += background + " ";
  return story + misuse_advice(trace, fault, words);
}

}  // namespace lifeline::layout
