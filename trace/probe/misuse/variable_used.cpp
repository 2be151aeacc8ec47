#include "probe/misuse/variable_used.hpp"

#include <algorithm>
#include <charconv>
#include <functional>

#include "probe/debug_info/source_text.hpp"
#include "probe/library/layouts.hpp"
#include "probe/objects/thread.hpp"
#include "probe/objects/value.hpp"
#include "probe/storage/process_memory.hpp"

namespace lifeline::probe {
namespace {

using Kind = Type::Kind;
using record::Through;

bool is_pointer_like(const Type& type) { return link_of(type) != record::Link::none; }

Through kind_of(const Type& type) {
  if (type.kind == Kind::pointer) return Through::pointer;
  if (type.kind == Kind::reference) return Through::reference;
  if (type.is_smart_pointer()) return Through::smart_pointer;
  if (type.family == Type::Family::iterator) return Through::iterator;
  if (type.family == Type::Family::view) return Through::view;
  return type.is_container() || type.kind == Kind::array ? Through::container : Through::unknown;
}

std::optional<Typed> member_named(Typed whole, std::string_view name) {
  for (const Member& member : whole.type->members) {
    if (member.name == name) return Typed{whole.address + member.offset, member.type};
  }
  for (const Member& base : whole.type->bases) {
    if (const auto found = member_named({whole.address + base.offset, base.type}, name))
      return found;
  }
  return std::nullopt;
}

std::optional<Typed> target_of(Typed pointer) {
  if (!is_pointer_like(*pointer.type) || pointer.type->element == nullptr) return std::nullopt;
  return Typed{pointer_in(pointer.address, *pointer.type), pointer.type->element};
}

std::string_view word_at(std::string_view line, std::size_t at) {
  line.remove_prefix(std::min(at, line.size()));
  return {line.begin(), std::ranges::find_if_not(line, is_word_letter)};
}

/// Follows each expression like `a->b[i].c` on the running line, one step at a time.
class LineSearch {
 public:
  /// `is_dereferenced` says that `*`, `->` or `[` applies to the variable.
  using Test = std::function<bool(Typed variable, bool is_dereferenced)>;

  LineSearch(const Call& call, Test test)
      : call_(call), line_(code_on_line(call.frame.where())), test_(std::move(test)) {}

  /// Of several, the one that stands nearest to the access.
  [[nodiscard]] std::optional<VariableUsed> run() const {
    std::optional<VariableUsed> found;
    int least_distance = 0;
    for (std::size_t at = 0; at < line_.size();
         at += std::max<std::size_t>(word_at(line_, at).size(), 1)) {
      const std::string_view before = line_.substr(0, at);
      if (word_at(line_, at).empty() || before.ends_with('.') || before.ends_with("->")) continue;
      auto variable = follow_from(at);
      if (!variable) continue;
      const int start = static_cast<int>(at) + 1;
      const int end = start + static_cast<int>(variable->name.size());
      const int distance = std::max(start - call_.position.column, call_.position.column - end);
      if (found && distance >= least_distance) continue;
      found = std::move(variable);
      least_distance = distance;
    }
    return found;
  }

  /// The iterator of a range-based `for`, which the source does not name.
  [[nodiscard]] std::optional<VariableUsed> loop_iterator() const {
    const std::size_t colon = line_.find(" : ");
    for (const Local& local : call_.function->locals) {
      const Typed iterator{call_.frame.slot_of(local), local.type};
      if (!local.name.starts_with("__for_begin") || !local.in_scope_at(call_.frame.code()) ||
          !has_word(line_, "for") || !test_(iterator, true)) {
        continue;
      }
      const std::string_view range =
          colon != std::string_view::npos ? word_at(line_, colon + 3) : "";
      const bool is_whole =
          !range.empty() && line_.substr(colon + 3 + range.size()).starts_with(')');
      return VariableUsed{std::string(is_whole ? range : ""), Through::loop, iterator};
    }
    return std::nullopt;
  }

 private:
  struct Root {
    Typed variable;
    bool is_capture = false;
  };

  [[nodiscard]] std::optional<Root> root_named(std::string_view name) const {
    const Type* subject = call_.function->subject;
    const auto member =
        subject != nullptr ? member_named({call_.self, subject}, name) : std::nullopt;
    if (member && subject->is_closure) return Root{*member, true};
    std::optional<Root> found;
    for (const Local& local : call_.function->locals) {
      if (local.name != name || !local.in_scope_at(call_.frame.code())) continue;
      const Address slot = call_.frame.slot_of(local);
      found = Root{{local.is_elsewhere ? load(slot) : slot, local.type}};
    }
    if (found || member) return found ? found : Root{*member};
    for (const Static& variable : debug_info().statics()) {
      if (variable.name == name || variable.name.ends_with("::" + std::string(name))) {
        return Root{{variable.address(), variable.type}};
      }
    }
    return std::nullopt;
  }

  /// The value of a subscript that is a number, or a variable of type int or the like.
  [[nodiscard]] std::optional<std::size_t> index_spelled(std::string_view word) const {
    std::size_t index = 0;
    if (std::from_chars(word.begin(), word.end(), index).ec == std::errc()) return index;
    const auto root = root_named(word);
    if (!root || !can_read({root->variable.address, sizeof index})) return std::nullopt;
    const Type& type = *root->variable.type;
    if (type.kind != Kind::signed_number && type.kind != Kind::unsigned_number) return std::nullopt;
    if (type.size == sizeof(std::uint32_t)) return load<std::uint32_t>(root->variable.address);
    return type.size == sizeof index ? std::optional(load(root->variable.address)) : std::nullopt;
  }

  /// Moves `at` past the next `.member`, `->member` or `[index]`, and returns what that is.
  [[nodiscard]] std::optional<Typed> step(Typed value, std::size_t& at) const {
    if (value.type->kind == Kind::reference) {
      const auto target = target_of(value);
      if (!target || !can_read({target->address, target->type->size})) return std::nullopt;
      value = *target;
    }
    const std::string_view rest = line_.substr(at);
    const bool has_arrow = rest.starts_with("->");
    const std::string_view word = word_at(line_, at + (has_arrow ? 2 : 1));
    at += word.size() + (has_arrow ? 2 : 1);
    if (has_arrow || rest.starts_with('.')) {
      const auto whole = has_arrow ? target_of(value) : value;
      return whole ? member_named(*whole, word) : std::nullopt;
    }
    const auto index = rest.starts_with('[') && line_.substr(at).starts_with(']')
                           ? index_spelled(word)
                           : std::nullopt;
    const Type* element = value.type->element;
    if (!index || element == nullptr) return std::nullopt;
    ++at;
    Address first = value.address;
    if (value.type->kind == Kind::vector) first = vector_pointers(first, *value.type).first;
    if (is_pointer_like(*value.type)) first = pointer_in(first, *value.type);
    return Typed{first + *index * element->size, element};
  }

  [[nodiscard]] std::optional<VariableUsed> follow_from(std::size_t start) const {
    const auto root = root_named(word_at(line_, start));
    std::size_t at = start + word_at(line_, start).size();
    const bool has_star = start > 0 && line_[start - 1] == '*';
    for (std::optional value = root ? std::optional(root->variable) : std::nullopt; value;
         value = at < line_.size() ? step(*value, at) : std::nullopt) {
      if (!can_read({value->address, std::min(value->type->size, kLongestMarking)})) break;
      const std::string_view rest = line_.substr(at);
      const bool is_dereferenced = has_star || rest.starts_with("->") || rest.starts_with('[') ||
                                   value->type->kind == Kind::reference;
      if (!test_(*value, is_dereferenced)) continue;
      const std::string_view name = line_.substr(start, at - start);
      const bool is_capture = root->is_capture && name == word_at(line_, start);
      Through kind = is_capture ? Through::capture : kind_of(*value->type);
      if (name == "this") kind = Through::this_pointer;
      return VariableUsed{std::string(name), kind, *value};
    }
    return std::nullopt;
  }

  const Call& call_;
  std::string_view line_;
  Test test_;
};

bool leads_into(Typed variable, Extent target) {
  const auto is_inside = [target](Address pointer) {
    return target.start <= pointer && pointer <= target.end();
  };
  const Type& type = *variable.type;
  if (is_pointer_like(type)) return is_inside(pointer_in(variable.address, type));
  if (kind_of(type) == Through::unknown || type.kind == Kind::array) return false;
  constexpr std::size_t kMostSearched = 64;
  for (std::size_t at = 0; at + sizeof(Address) <= std::min(type.size, kMostSearched);
       at += sizeof(Address)) {
    if (is_inside(load(variable.address + at))) return true;
  }
  return false;
}

}  // namespace

std::optional<VariableUsed> variable_leading_to(Extent target) {
  const Call* call = this_thread().innermost();
  if (call == nullptr || call->function->is_of_guard()) return std::nullopt;
  const LineSearch pointers(*call, [target](Typed variable, bool /*is_dereferenced*/) {
    return !target.contains(variable.address) && leads_into(variable, target);
  });
  if (auto found = pointers.loop_iterator()) return found;
  if (auto found = pointers.run()) return found;
  // The line may name the storage itself: an array, an optional, or a part of the running object.
  auto found = LineSearch(*call, [target](Typed variable, bool /*is_dereferenced*/) {
                 return Extent{variable.address, variable.type->size}.overlaps(target);
               }).run();
  if (found && found->kind != Through::capture && target.contains(call->self)) {
    return VariableUsed{"this", Through::this_pointer, {}};
  }
  const bool is_telling =
      found && (found->kind == Through::capture || found->kind == Through::container);
  return is_telling ? found : std::nullopt;
}

std::optional<VariableUsed> variable_with_value(Address value) {
  const Call* call = this_thread().innermost();
  if (call == nullptr || call->function->is_of_guard()) return std::nullopt;
  const auto has_it = [value](Typed variable) {
    const Type& type = *variable.type;
    if (type.kind == Kind::vector) return vector_pointers(variable.address, type).first == value;
    return is_pointer_like(type) && pointer_in(variable.address, type) == value;
  };
  auto found = LineSearch(*call, [&](Typed variable, bool is_dereferenced) {
                 return is_dereferenced && has_it(variable);
               }).run();
  if (found) return found;
  return LineSearch(*call,
                    [&](Typed variable, bool /*is_dereferenced*/) { return has_it(variable); })
      .run();
}

}  // namespace lifeline::probe
