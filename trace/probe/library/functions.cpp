#include "probe/library/functions.hpp"

#include <algorithm>
#include <initializer_list>

#include "probe/debug_info/type_name.hpp"

namespace lifeline::probe {
namespace {

using Action = Function::Action;
using record::Cause;

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

Action smart_pointer_action(std::string_view name) {
  if (name == "operator=") return Action::assigns;
  if (name == "reset") return Action::resets;
  if (name == "release") return Action::releases;
  if (name == "swap") return Action::swaps;
  return name == "operator*" ? Action::dereferences : Action::none;
}

Action action_of(const Function& function, std::string_view name, bool is_constructor) {
  const std::string_view qualified = function.qualified_name;
  if (is_among(qualified,
               {"std::construct_at", "std::_Construct", "std::__new_allocator::construct",
                "__gnu_cxx::new_allocator::construct"})) {
    return Action::constructs_at;
  }
  const Type* subject = function.subject;
  if (subject == nullptr || subject->is_users || function.is_lifelines) return Action::none;
  if (qualified == "std::_Optional_payload_base::_M_destroy") return Action::empties_optional;
  if (qualified == "std::_Sp_counted_ptr_inplace::_M_dispose") return Action::disposes;
  if (qualified == "std::__shared_ptr_access::operator*") return Action::dereferences;
  if (subject->name.starts_with("std::_") && !subject->is_smart_pointer()) return Action::none;
  if (is_constructor) return Action::constructs;
  if (name.starts_with('~')) return Action::destroys;
  if (subject->is_smart_pointer()) return smart_pointer_action(name);
  const bool shortens = subject->family == Type::Family::deque &&
                        is_among(name, {"pop_front", "pop_back", "erase", "clear", "resize"});
  return shortens ? Action::shortens_deque : Action::none;
}

/// Why storage is freed while this function is the innermost one that tells.
Cause cause_of_freeing(const Function& function, std::string_view name) {
  if (function.qualified_name.starts_with("std::_Sp_counted")) return Cause::last_owner;
  const Type* subject = function.subject;
  if (subject == nullptr || subject->is_users) return Cause::unknown;
  if (function.qualified_name.starts_with("std::unique_ptr::")) return Cause::unique_owner;
  if (subject->kind == Type::Kind::shared) return Cause::last_owner;
  if (!subject->is_container()) return Cause::unknown;
  if (name.starts_with('~')) return Cause::scope_exit;
  const bool grows = is_among(name, {"push_back", "emplace_back", "push_front", "emplace_front",
                                     "push", "insert", "emplace", "reserve", "resize", "append",
                                     "operator+=", "_M_realloc_insert", "_M_realloc_append"});
  const bool has_one_buffer =
      subject->kind == Type::Kind::vector || subject->kind == Type::Kind::string;
  return grows && has_one_buffer ? Cause::growth : Cause::library;
}

}  // namespace

std::string public_function_name(std::string_view qualified_name) {
  std::string name = without_template_arguments(qualified_name);
  if (name.starts_with("std::__shared_ptr::") || name.starts_with("std::__weak_ptr::")) {
    name.erase(std::string_view("std::").size(), 2);
  }
  // The debug mode keeps the ordinary containers in this namespace.
  constexpr std::string_view kInner = "__cxx1998::";
  if (const auto at = name.find(kInner); at != std::string::npos) name.erase(at, kInner.size());
  return name;
}

bool is_class_of_interest(std::string_view name) {
  return !name.starts_with('_') || is_among(name.substr(0, name.find('<')),
                                            {"__shared_ptr", "__weak_ptr", "__shared_ptr_access",
                                             "_Optional_payload_base", "_Sp_counted_ptr_inplace"});
}

void classify_library_function(Function& function, bool is_constructor) {
  const std::string name = without_template_arguments(function.name);
  function.is_lifelines = function.qualified_name.starts_with("lifeline::");
  function.action = action_of(function, name, is_constructor);
  function.cause_of_freeing = cause_of_freeing(function, name);
  if (function.result != nullptr) function.changes_holder = holds_plain(*function.result);
  if (function.subject == nullptr) return;
  const bool may_change = name.starts_with('~') || is_constructor ||
                          is_among(name, {"operator=", "reset", "release", "swap", "push_back",
                                          "emplace_back", "pop_back", "insert", "emplace", "erase",
                                          "clear", "resize", "reserve", "assign", "shrink_to_fit"});
  function.changes_holder |= may_change && holds_plain(*function.subject);
  function.moves_holders = function.subject->kind == Type::Kind::vector &&
                           is_library_holder(*function.subject->element) &&
                           (is_constructor || is_among(name, {"operator=", "swap"}));
}

bool returns_new_owner(std::string_view name) {
  return is_among(without_template_arguments(name),
                  {"make_unique", "make_shared", "allocate_shared", "lock"});
}

}  // namespace lifeline::probe
