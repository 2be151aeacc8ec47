// The words for a misuse that its label, its caption and its finding's story share. Whatever the
// trace leaves out, they stay whole and true. They are not yet printable.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "replay/trace.hpp"

namespace lifeline::layout {

/// A sentence sets the source's names in backquotes, because `text` or `o` would read as a word.
/// A label has no room for that.
enum class Quoting : std::uint8_t { bare, backquotes };

/// `name` in backquotes, unless it is a description, such as "new Node".
std::string quoted_name(std::string_view name);

/// The part that `way` leads to from `object`: "`team[0].goals`", "element 0 of new char[3]".
std::string part_name(const replay::Trace& trace, replay::Index object, std::string_view way,
                      Quoting quoting);

/// A variable, or a member with its object: "`egg`", "`box.egg`".
std::string quoted_holder(const replay::Trace& trace, replay::Holder holder);

/// "erase" for "std::map::erase"
std::string_view method_of(std::string_view function);

/// A misuse, with what the trace knows of its object filled in.
class MisuseWords {
 public:
  MisuseWords(const replay::Trace& trace, replay::Misuse misuse, replay::Index object,
              Quoting quoting);

  [[nodiscard]] const replay::Misuse& facts() const { return misuse_; }

  /// The variable, temporary, allocation or container: "`team`", "the temporary std::string".
  [[nodiscard]] std::string whole() const;

  /// The part of it that is touched: "`team[0].goals`", "an element of `team`", "element 7 of …".
  [[nodiscard]] std::string touched() const;

  /// What the program does: "reads `team[0].goals` through `captain`".
  [[nodiscard]] std::string action() const;

  /// The variable that was used, or nothing.
  [[nodiscard]] std::string through() const;

  /// "which has only 7 elements" and the like, to follow the action of a `bounds`.
  [[nodiscard]] std::string extent() const;

  /// For `bounds`: the index that was used, and how many elements there are.
  [[nodiscard]] std::optional<std::uint64_t> index() const;
  [[nodiscard]] std::optional<std::uint64_t> element_count() const;

  /// Whether a container freed the storage as it made room, so that no element need have ended.
  [[nodiscard]] bool is_rearranged() const;

  /// Whether an iterator has outlived such a change.
  [[nodiscard]] bool is_invalid_iterator() const {
    return is_rearranged() && misuse_.through_kind == replay::Through::iterator;
  }

  /// Whether the C function of this name ended the storage.
  [[nodiscard]] bool is_ended_by(std::string_view function) const {
    return !misuse_.is_contents && misuse_.ended_via == function;
  }

  [[nodiscard]] bool has_type(std::string_view start) const {
    return std::string_view(type_).starts_with(start);
  }

 private:
  [[nodiscard]] std::string quote(std::string_view name) const;
  [[nodiscard]] std::string contents() const;
  [[nodiscard]] std::string out_of_bounds() const;
  [[nodiscard]] std::string pointer() const;
  [[nodiscard]] std::string iterator() const;

  const replay::Trace& trace_;
  replay::Misuse misuse_;
  replay::Index object_;
  Quoting quoting_;
  std::string type_;
};

/// For a step that is a misuse: "reads team[0].goals through captain, after its end".
std::string misuse_label(const replay::Trace& trace, const replay::Step& step);
std::string misuse_caption(const replay::Trace& trace, const replay::Step& step);

/// "reads `x` through `p` after its life has ended": the action, and what is wrong with it.
std::string misuse_clause(const MisuseWords& words);

}  // namespace lifeline::layout
