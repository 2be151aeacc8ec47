#include "layout/misuse_words.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "layout/label.hpp"

namespace lifeline::layout {
namespace {

using replay::Access;
using replay::Misuse;
using replay::MisuseKind;
using replay::Origin;

bool is_a_free(MisuseKind kind) {
  return kind == MisuseKind::freed_twice || kind == MisuseKind::not_allocated ||
         kind == MisuseKind::wrong_deallocator;
}

std::string verb_of(const Misuse& misuse) {
  if (is_a_free(misuse.kind)) return "frees";
  switch (misuse.access) {
    case Access::read: return "reads";
    case Access::write: return "writes to";
    case Access::free: return "frees";
    case Access::call:
      return "calls " + (misuse.function.empty() ? "a method" : everyday_name(misuse.function));
    case Access::unknown: break;
  }
  return "uses";
}

bool is_about_the_pointer(const Misuse& misuse) {
  return misuse.kind == MisuseKind::null || (misuse.kind == MisuseKind::unbuilt && misuse.is_unset);
}

/// A class that is the library's own business, such as an iterator's, is left out.
std::string library_function(std::string_view via) {
  const bool is_internal = via.starts_with("__") || via.find("::_") != std::string_view::npos;
  return everyday_name(is_internal ? method_of(via) : via);
}

std::string amount(std::uint64_t count, std::string_view unit) {
  return fmt::format("{} {}{}", count, unit, count == 1 ? "" : "s");
}

bool is_a_description(std::string_view name) { return name.find(' ') < name.find_first_of("[("); }

std::string with_quoting(std::string_view name, Quoting quoting) {
  return quoting == Quoting::backquotes ? quoted_name(name) : std::string(name);
}

std::string extended_path(std::string_view path, std::string_view way) {
  const bool needs_dot = !way.empty() && !way.starts_with('[') && !way.starts_with('(');
  return fmt::format("{}{}{}", path, needs_dot ? "." : "", way);
}

/// An index is put in words where it would read as one more dimension: "new char[3][0]".
std::string path_in_words(std::string_view whole, std::string_view path, Quoting quoting) {
  std::string_view rest = path.substr(path.starts_with(whole) ? whole.size() : path.size());
  if (!is_a_description(whole) || !rest.starts_with('[')) return with_quoting(path, quoting);
  std::string text(whole);
  while (rest.starts_with('[') && rest.find(']') != std::string_view::npos) {
    const std::size_t close = rest.find(']');
    text = fmt::format("element {} of {}", rest.substr(1, close - 1), text);
    rest.remove_prefix(close + 1);
  }
  if (rest.starts_with('.')) rest.remove_prefix(1);
  return rest.empty() ? text : fmt::format("{} in {}", with_quoting(rest, quoting), text);
}

}  // namespace

std::string quoted_name(std::string_view name) {
  return is_a_description(name) ? std::string(name) : fmt::format("`{}`", name);
}

std::string part_name(const Trace& trace, Index object, std::string_view way, Quoting quoting) {
  return path_in_words(trace.objects[trace.outermost(object)].name,
                       extended_path(trace.objects[object].name, way), quoting);
}

std::string quoted_holder(const Trace& trace, replay::Holder holder) {
  if (holder.object == kNone) return quoted_name(trace.name_of(holder));
  return part_name(trace, holder.object, trace.name_of(holder), Quoting::backquotes);
}

std::string_view method_of(std::string_view function) {
  const std::size_t colons = function.rfind("::");
  return colons == std::string_view::npos ? function : function.substr(colons + 2);
}

MisuseWords::MisuseWords(const Trace& trace, Misuse misuse, Index object, Quoting quoting)
    : trace_(trace), misuse_(misuse), object_(object), quoting_(quoting) {
  if (object != kNone && !misuse_.is_contents) {
    const replay::Object& whole = trace.objects[trace.outermost(object)];
    misuse_.name = whole.name;  // That is what every view calls it.
    if (misuse_.type.empty()) misuse_.type = whole.type;
    if (misuse_.origin == Origin::unknown) misuse_.origin = whole.origin;
    if (misuse_.storage.empty()) misuse_.storage = whole.storage;
  }
  type_ = everyday_name(misuse_.type);
}

std::string MisuseWords::quote(std::string_view name) const { return with_quoting(name, quoting_); }

bool MisuseWords::is_rearranged() const {
  if (misuse_.kind != MisuseKind::dead || misuse_.cause != replay::Cause::library) return false;
  const std::string_view name = method_of(misuse_.ended_via);
  // In a std::optional and its kin, emplace destroys the old value.
  if (name == "emplace") return has_type("std::deque") || has_type("std::unordered_");
  return name.starts_with("push") || name.starts_with("emplace_") || name == "insert" ||
         name == "rehash" || name == "reserve" || name == "shrink_to_fit";
}

std::string MisuseWords::whole() const {
  const bool has_type = !type_.empty() && type_ != "storage";
  if (misuse_.origin == Origin::temporary &&
      (misuse_.name.empty() || misuse_.name.starts_with("temporary"))) {
    return has_type ? "the temporary " + type_ : "a temporary";
  }
  if (!misuse_.name.empty()) return quote(everyday_name(misuse_.name));
  if (has_type) return "the " + type_;
  if (misuse_.is_contents) return "a container";
  if (is_ended_by("fclose")) return "a FILE";
  return misuse_.origin == Origin::allocation || misuse_.storage == "heap" ? "an allocation"
                                                                           : "an object";
}

std::string MisuseWords::contents() const {
  if (has_type("std::string") || has_type("std::basic_string") || has_type("std::wstring"))
    return "the characters of " + whole();
  if (has_type("std::function")) return "the closure in " + whole();
  if (has_type("std::optional") || has_type("std::variant") || has_type("std::any"))
    return "the value in " + whole();
  return (is_a_free(misuse_.kind) ? "the storage of " : "an element of ") + whole();
}

std::optional<std::uint64_t> MisuseWords::index() const {
  if (!misuse_.offset || misuse_.element_size == 0) return std::nullopt;
  const std::uint64_t whole_elements = *misuse_.offset / misuse_.element_size;
  const bool is_partial = *misuse_.offset % misuse_.element_size != 0;
  return whole_elements + (misuse_.is_before && is_partial ? 1 : 0);
}

std::optional<std::uint64_t> MisuseWords::element_count() const {
  if (misuse_.element_size == 0) return std::nullopt;
  if (misuse_.size) return *misuse_.size / misuse_.element_size;
  // If the very first byte is wrong, there are none.
  return misuse_.offset == 0U && !misuse_.is_before ? misuse_.offset : std::nullopt;
}

std::string MisuseWords::out_of_bounds() const {
  if (const auto element = index())
    return fmt::format("element {}{} of {}", misuse_.is_before ? "-" : "", *element, whole());
  if (misuse_.is_before) return "the storage before the start of " + whole();
  if (misuse_.offset) return fmt::format("byte {} of {}", *misuse_.offset, whole());
  return "the storage outside " + whole();
}

std::string MisuseWords::extent() const {
  if (misuse_.is_before) return index() ? "before its start" : "";
  if (const auto count = element_count()) {
    return *count == 0 ? "although it is empty"
                       : "although it has only " + amount(*count, "element");
  }
  if (misuse_.size) return "although it has only " + amount(*misuse_.size, "byte");
  return misuse_.offset ? "past its end" : "";
}

std::string MisuseWords::touched() const {
  if (misuse_.kind == MisuseKind::bounds) return out_of_bounds();
  const std::string_view member = misuse_.member;
  const bool is_temporary = misuse_.origin == Origin::temporary && !misuse_.is_contents;
  if (object_ != kNone && !is_temporary) {
    const replay::Object& object = trace_.objects[object_];
    // It is a member of the innermost object, or else the whole way from the outermost.
    const bool is_own =
        member.empty() || std::ranges::count(object.fields, member, &replay::Field::name) > 0;
    return part_name(trace_, is_own ? object_ : trace_.outermost(object_), member, quoting_);
  }
  std::string outer = misuse_.is_contents ? contents() : whole();
  if (member.empty()) return outer;
  if (!misuse_.is_contents && !is_temporary && !misuse_.name.empty())
    return path_in_words(misuse_.name, extended_path(misuse_.name, member), quoting_);
  return fmt::format("{} in {}", quote(member), outer);
}

std::string MisuseWords::through() const {
  return misuse_.through.empty() ? "" : quote(misuse_.through);
}

std::string MisuseWords::pointer() const {
  if (!misuse_.through.empty()) return through();
  return misuse_.through_kind == replay::Through::smart_pointer ? "a smart pointer" : "a pointer";
}

std::string MisuseWords::iterator() const {
  const bool is_named =
      misuse_.through_kind == replay::Through::iterator && !misuse_.through.empty();
  std::string text = is_named ? "the iterator " + through() : "an iterator";
  if (misuse_.is_contents && !misuse_.name.empty()) text += " of " + whole();
  return text;
}

std::string MisuseWords::action() const {
  if (misuse_.is_end) return "follows " + iterator();
  if (is_invalid_iterator()) return "uses " + iterator();
  const std::string verb = verb_of(misuse_);
  if (is_about_the_pointer(misuse_)) {
    if (misuse_.access == Access::read || misuse_.access == Access::call)
      return fmt::format("{} through {}", verb, pointer());
    return fmt::format("{} {}", misuse_.access == Access::write ? "writes through" : verb,
                       pointer());
  }
  const std::string text =
      fmt::format("{}{} {}", verb, verb.starts_with("calls") ? " on" : "", touched());
  // "`team[0]` through `team`" would say nothing.
  const bool is_direct = misuse_.through == misuse_.name || misuse_.through == misuse_.member;
  if (misuse_.through_kind == replay::Through::loop) return text + " in a range-based for";
  return misuse_.through.empty() || is_direct ? text : text + " through " + through();
}

std::string misuse_clause(const MisuseWords& words) {
  const Misuse& misuse = words.facts();
  std::string action = words.action();
  if (!misuse.via.empty() && misuse.via != misuse.function)
    action += fmt::format(" (in {})", library_function(misuse.via));
  if (misuse.is_end) return action + ", although it equals end() and points to no element";
  if (words.is_invalid_iterator()) return action + ", after it has become invalid";
  const bool has_name = !misuse.through.empty();
  switch (misuse.kind) {
    case MisuseKind::dead:
      return action + (words.touched().starts_with("the characters")
                           ? ", after they are gone"
                           : ", after its life has ended");
    case MisuseKind::unbuilt:
      if (!misuse.is_unset) return action + ", before it has been initialised";
      return action + (has_name ? ", which" : " that") + " has never been given a value";
    case MisuseKind::null: return action + (has_name ? ", which" : " that") + " is null";
    case MisuseKind::bounds:
      return words.extent().empty() ? action : action + ", " + words.extent();
    case MisuseKind::freed_twice: return action + " a second time";
    case MisuseKind::not_allocated:
      return action + ", at an address that no allocation has returned";
    case MisuseKind::wrong_deallocator: break;
  }
  return action + ", in a way that does not match its allocation";
}

std::string misuse_label(const Trace& trace, const replay::Step& step) {
  const MisuseWords words(trace, trace.misuses[step.detail], step.object, Quoting::bare);
  const Misuse& misuse = words.facts();
  if (misuse.is_end) return words.action() + ", at end()";
  if (words.is_invalid_iterator()) return words.action() + ", no longer valid";
  switch (misuse.kind) {
    case MisuseKind::dead: return words.action() + ", after its end";
    case MisuseKind::unbuilt:
      if (misuse.is_late) return words.whole() + " is initialised only now, after its use";
      return words.action() + (misuse.is_unset ? ", which was never set" : ", before it is built");
    case MisuseKind::null: return words.action() + ", which is null";
    case MisuseKind::bounds: return words.action() + ", out of bounds";
    case MisuseKind::freed_twice: return words.action() + " again";
    case MisuseKind::not_allocated: return words.action() + ", which is no allocation";
    case MisuseKind::wrong_deallocator: break;
  }
  return words.action() + " in the wrong way";
}

std::string misuse_caption(const Trace& trace, const replay::Step& step) {
  const MisuseWords words(trace, trace.misuses[step.detail], step.object, Quoting::backquotes);
  if (words.facts().kind == MisuseKind::unbuilt && words.facts().is_late) {
    return fmt::format(
        "The initialisation of {} starts only now, although the program has used it already.",
        words.whole());
  }
  return fmt::format("The program {}: that is undefined behaviour.", misuse_clause(words));
}

}  // namespace lifeline::layout
