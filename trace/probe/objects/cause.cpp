#include "probe/objects/cause.hpp"

#include <algorithm>
#include <exception>
#include <ranges>

#include "probe/debug_info/source_text.hpp"

namespace lifeline::probe {
namespace {

using record::Cause;
using Role = Function::Role;

/// The standard library's functions between the user's code and the step, the innermost first.
class Library {
 public:
  Library() {
    for (const HiddenCall& call : this_thread().hidden_calls()) {
      const Function& function = *call.function;
      if (function.role == Role::library) names_.emplace_back(function.qualified_name);
      if (function.role == Role::helper && function.name.starts_with('~') &&
          function.subject != nullptr && is_plain(*function.subject)) {
        deletes_ = true;
      }
    }
  }

  [[nodiscard]] bool is_involved() const { return !names_.empty(); }
  [[nodiscard]] bool is_in_deleting_destructor() const { return deletes_; }

  [[nodiscard]] std::string_view entrance() const {
    const bool is_public = is_involved() && names_.back().find("::_") == std::string_view::npos;
    return is_public ? names_.back() : "";
  }

  [[nodiscard]] bool is_in(std::string_view end) const {
    return std::ranges::any_of(names_,
                               [end](std::string_view name) { return name.ends_with(end); });
  }

  [[nodiscard]] bool is_growing() const {
    return is_in("vector::_M_realloc_insert") || is_in("vector::_M_realloc_append") ||
           is_in("vector::reserve") ||
           (is_in("vector::_M_default_append") && !is_in("__uninitialized_default_n_a"));
  }

  /// The kind of smart pointer that is letting go, if one is.
  [[nodiscard]] Cause smart_owner() const {
    for (const std::string_view name : names_) {
      if (name.starts_with("std::_Sp_counted")) return Cause::last_owner;
      if (name.starts_with("std::unique_ptr::")) return Cause::unique_owner;
    }
    return Cause::unknown;
  }

  /// Whether it only takes apart something of its own that contains the object.
  [[nodiscard]] bool is_destructor() const {
    return is_involved() && names_.back().find("::~") != std::string_view::npos;
  }

 private:
  std::vector<std::string_view> names_;
  bool deletes_ = false;
};

bool is_part_of(const Object& part, const Object* whole) {
  return part.owner != nullptr && (part.owner == whole || is_part_of(*part.owner, whole));
}

bool is_in_coroutine(const Object& object) {
  return object.owner != nullptr && object.owner->type != nullptr &&
         object.owner->type->is_coroutine_frame;
}

/// For a part of the object that `call` is making or destroying.
Cause end_with_owner(const Object& object, const Call* call) {
  if (call == nullptr || call->object == nullptr) return Cause::unknown;
  const Role role = call->function->role;
  if (role == Role::destructor && call->object->extent.contains(object.extent.start))
    return Cause::owner;
  const bool has_failed =
      role == Role::constructor && call->is_unwinding() && is_part_of(object, call->object);
  return has_failed ? Cause::failed_construction : Cause::unknown;
}

/// For a destructor that the compiler calls for the sake of the object's storage.
Cause natural_end(Object& object, const Call* call) {
  const Object& root = object.root();
  if (root.origin == Origin::exception) return Cause::handled;
  const bool is_unwinding = call != nullptr && call->is_unwinding();
  if (is_in_coroutine(object)) {
    if (is_unwinding) return Cause::unwinding;
    return call != nullptr && is_closing_brace(call->position) ? Cause::scope_exit : Cause::unknown;
  }
  if (is_unwinding)
    return root.storage == Storage::stack ? Cause::unwinding : Cause::failed_construction;
  if (root.origin == Origin::allocation) return root.type != nullptr ? Cause::free : Cause::unknown;
  if (root.storage == Storage::whole_program) return Cause::program_end;
  if (root.storage == Storage::thread) return Cause::thread_end;
  if (call == nullptr || call->serial != root.call) return Cause::unknown;
  if (root.origin == Origin::temporary) return end_of_temporary(*call, root);
  return root.origin == Origin::parameter ? Cause::statement_end : Cause::scope_exit;
}

}  // namespace

Reason reason_to_construct(const Object& object, const Object* source) {
  const Library library;
  if (object.origin == Origin::allocation) return {Cause::create, library.entrance()};
  if (object.origin == Origin::element && source != nullptr && library.is_growing() &&
      (library.is_in("__relocate_a") || library.is_in("__uninitialized_move_if_noexcept_a"))) {
    return {Cause::growth, library.entrance()};
  }
  if (object.outer != 0) return {Cause::owner};
  if (library.is_involved()) return {Cause::library, library.entrance()};
  switch (object.origin) {
    case Origin::variable: return {Cause::declaration};
    case Origin::temporary: return {Cause::temporary};
    case Origin::member: return {is_in_coroutine(object) ? Cause::unknown : Cause::owner};
    default: return {};
  }
}

Reason reason_to_assign(const Object& object) {
  if (const Library library; library.is_involved()) return {Cause::library, library.entrance()};
  const Call* call = this_thread().innermost();
  const bool follows_owner = call != nullptr && call->function->role == Role::assignment &&
                             is_part_of(object, call->object);
  return {follows_owner ? Cause::owner : Cause::unknown};
}

Reason reason_to_destroy(Object& object) {
  const Library library;
  const Call* call = this_thread().innermost();
  if (!library.is_involved() && call != nullptr && names_destructor(call->position)) {
    return {Cause::explicit_call};
  }
  if (object.outer != 0) return {Cause::owner};
  const Origin origin = object.root().origin;
  if (const Cause owner = library.smart_owner();
      owner != Cause::unknown && origin != Origin::element) {
    return {owner, library.entrance()};
  }
  if (library.is_involved()) {
    if (origin == Origin::element && library.is_growing() && std::uncaught_exceptions() == 0 &&
        std::current_exception() == nullptr) {
      return {Cause::growth, library.entrance()};
    }
    if (!library.is_destructor() || object.origin == Origin::element ||
        origin == Origin::exception) {
      return {Cause::library, library.entrance()};
    }
  }
  if (library.is_in_deleting_destructor()) return {Cause::free};
  if (const Cause cause = end_with_owner(object, call); cause != Cause::unknown) return {cause};
  if (object.origin == Origin::placed && !library.is_involved()) return {};
  if (library.is_involved() && object.storage == Storage::heap) {
    return {Cause::library, library.entrance()};
  }
  return {natural_end(object, call)};
}

Reason reason_to_free(const Object& object) {
  const Library library;
  const Call* call = this_thread().innermost();
  const bool was_never_built = object.end == Cause::failed_construction;
  if (was_never_built || (!library.is_involved() && !library.is_in_deleting_destructor() &&
                          call != nullptr && call->is_unwinding())) {
    return {Cause::failed_construction, library.entrance()};
  }
  if (const Cause owner = library.smart_owner(); owner != Cause::unknown) {
    return {owner, library.entrance()};
  }
  return {library.is_involved() ? Cause::library : Cause::free, library.entrance()};
}

const Local* variable_that_keeps(const Call& call, const Object& temporary) {
  const auto resident = std::ranges::find(call.residents, &temporary, &Resident::object);
  if (resident == call.residents.end()) return nullptr;
  // Newer versions of GCC give the destructor the line of the declaration in either case. If
  // nothing stands between it and the constructor, no call can have returned the reference.
  const bool is_bound_directly =
      !debug_info().position_after(resident->made_during, call.frame.code()).where.is_known();
  const bool has_outlived = resident->has_outlived_statement || is_closing_brace(call.position);
  const auto keeps = [&](const Local& local) {
    if (local.is_parameter || local.is_elsewhere || !local.in_scope_at(call.frame.code()))
      return false;
    const Address slot = call.frame.slot_of(local);
    const auto refers_to_it = [&](const Member& part) {
      return part.type->kind == Type::Kind::reference &&
             temporary.extent.contains(load(slot + part.offset));
    };
    if (local.type->name.starts_with("std::initializer_list<")) {
      return Extent{load(slot), load(slot + sizeof slot) * temporary.extent.size}.contains(
          temporary.extent.start);
    }
    return refers_to_it({"", 0, local.type}) ||
           std::ranges::any_of(local.type->members, refers_to_it);
  };
  const auto found = std::ranges::find_if(call.function->locals, keeps);
  return found != call.function->locals.end() && (has_outlived || is_bound_directly) ? &*found
                                                                                     : nullptr;
}

Cause end_of_temporary(const Call& call, const Object& object) {
  if (variable_that_keeps(call, object) != nullptr) return Cause::reference_end;
  const auto resident = std::ranges::find(call.residents, &object, &Resident::object);
  const bool has_outlived = resident != call.residents.end() && resident->has_outlived_statement;
  return has_outlived ? Cause::scope_exit : Cause::statement_end;
}

}  // namespace lifeline::probe
