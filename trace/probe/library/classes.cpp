#include "probe/library/classes.hpp"

#include <algorithm>
#include <array>
#include <mutex>
#include <string>
#include <utility>

namespace lifeline::probe {

Type::Family family_of(std::string_view name) {
  using enum Type::Family;
  constexpr auto kFamilies = std::to_array<std::pair<std::string_view, Type::Family>>({
      {"std::list", list},
      {"std::deque", deque},
      {"std::map", map},
      {"std::multimap", map},
      {"std::unordered_map", map},
      {"std::unordered_multimap", map},
      {"std::optional", optional},
      {"std::vector", container},
      {"std::string", container},
      {"std::basic_string", container},
      {"std::forward_list", container},
      {"std::set", container},
      {"std::multiset", container},
      {"std::unordered_set", container},
      {"std::unordered_multiset", container},
      {"std::stack", container},
      {"std::queue", container},
      {"std::priority_queue", container},
      {"std::valarray", container},
      {"std::function", container},
      {"std::move_only_function", container},
      {"std::variant", container},
      {"std::any", container},
      {"std::string_view", view},
      {"std::basic_string_view", view},
      {"std::span", view},
      {"std::initializer_list", view},
      {"std::reference_wrapper", view},
      {"std::lock_guard", guard},
      {"std::unique_lock", guard},
      {"std::shared_lock", guard},
      {"std::scoped_lock", guard},
  });
  const std::string_view bare = name.substr(0, name.find('<'));
  if (bare.ends_with("_iterator")) return iterator;
  // A nested class, like std::vector<int>::_Temporary_value, is none of these.
  if (bare != name && !name.ends_with('>')) return none;
  const auto* found = std::ranges::find(kFamilies, bare, &decltype(kFamilies)::value_type::first);
  return found != kFamilies.end() ? found->second : none;
}

Type::Kind kind_of_class(std::string_view name, std::size_t size) {
  using enum Type::Kind;
  constexpr std::size_t kPointer = sizeof(void*);
  struct Known {
    std::string_view start;
    Type::Kind kind;
    std::size_t size;  // Any other means an allocator or a deleter with state, or another layout.
  };
  constexpr auto kKnown = std::to_array<Known>({{"std::vector<", vector, 3 * kPointer},
                                                {"std::unique_ptr<", unique, kPointer},
                                                {"std::unique_ptr<", unique, 2 * kPointer},
                                                {"std::shared_ptr<", shared, 2 * kPointer},
                                                {"std::weak_ptr<", weak, 2 * kPointer},
                                                {"std::__shared_ptr<", shared, 2 * kPointer},
                                                {"std::__weak_ptr<", weak, 2 * kPointer}});
  if (name == "std::string" && size == sizeof(std::string)) return string;
  if (name == "std::mutex" && size == sizeof(std::mutex)) return mutex;
  const auto* known = std::ranges::find_if(kKnown, [&](const Known& one) {
    return name.starts_with(one.start) && name.ends_with('>') && size == one.size;
  });
  return known != kKnown.end() ? known->kind : structure;
}

}  // namespace lifeline::probe
