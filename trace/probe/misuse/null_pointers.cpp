#include "probe/misuse/null_pointers.hpp"

#include <algorithm>
#include <limits>
#include <ranges>

#include "probe/debug_info/source_text.hpp"
#include "probe/misuse/storage_name.hpp"
#include "probe/misuse/variable_used.hpp"
#include "probe/objects/smart_pointers.hpp"
#include "probe/objects/thread.hpp"

namespace lifeline::probe {
namespace {

using record::Emptied;
using record::MisuseKind;

constexpr Address kUnsetPointer = 0xFEFE'FEFE'FEFE'FEFEU;

const Watch* watch_of_pointer(Address address) {
  const auto among = [address](const std::vector<Watch>& watches) {
    const auto found = std::ranges::find(watches, address, &Watch::address);
    return found != watches.end() ? &*found : nullptr;
  };
  for (const Object* object : objects_around(address) | std::views::reverse) {
    if (const Watch* watch = among(object->watches)) return watch;
  }
  const Call* call = this_thread().call_around(address);
  return among(call != nullptr ? call->watches : this_thread().statics);
}

void tell_what_emptied(Typed pointer, Misuse& misuse) {
  record::Where where;
  if (pointer.type->is_smart_pointer()) {
    const auto known = smart_pointer_at(pointer.address);
    if (!known) return;
    misuse.emptied = known->emptied;
    where = line_of(known->site);
    if (known->emptied != Emptied::never_set)
      misuse.ended_via = public_name_of(known->site.entrance);
  } else if (const Watch* watch = watch_of_pointer(pointer.address);
             watch != nullptr && watch->shown.text == "null" &&
             (watch->local == nullptr || !watch->local->is_parameter)) {
    // Its first value may have come from anywhere, unless the line spells it.
    where = watch->changed_at;
    const std::string_view line = code_on_line(where);
    const bool is_spelled = has_word(line, "nullptr") || has_word(line, "NULL");
    if (watch->was_not_null) misuse.emptied = Emptied::assignment;
    if (!watch->was_not_null && is_spelled) misuse.emptied = Emptied::never_set;
  }
  if (misuse.emptied == Emptied::never_set) {
    misuse.storage.made = where;
  } else if (misuse.emptied != Emptied::unknown) {
    misuse.ended = where;
  }
}

/// The local whose address a `return` statement gives away; or null.
const Local* local_returned(const Function& function, record::Where where) {
  std::string_view rest = code_on_line(where);
  rest.remove_prefix(std::min(rest.find("return") + 6, rest.size()));
  const bool takes_address =
      rest.substr(rest.find_first_not_of(" (") % (rest.size() + 1)).starts_with('&');
  rest.remove_prefix(std::min(rest.find_first_not_of(" (&"), rest.size()));
  const std::string_view name(rest.begin(), std::ranges::find_if_not(rest, is_word_letter));
  rest.remove_prefix(name.size());
  for (const Local& local : function.locals) {
    const Type::Kind kind = local.type->kind;
    const bool is_array = kind == Type::Kind::array;
    if (local.name != name || kind == Type::Kind::reference || rest.starts_with("->") ||
        (rest.starts_with('[') && !is_array) || rest.find('(') < rest.find(';')) {
      continue;
    }
    if (takes_address || function.result->kind == Type::Kind::reference ||
        (is_array && !rest.starts_with('['))) {
      return &local;
    }
  }
  return nullptr;
}

/// GCC returns null in place of the address of a local. The mistake is still that the local is
/// dead.
std::optional<Misuse> use_of_returned_local(const std::optional<VariableUsed>& through) {
  const Thread& thread = this_thread();
  for (const IndirectResult& result : thread.indirect_results | std::views::reverse) {
    const Function& function = *result.function;
    const std::string_view name =
        std::string_view(function.name).substr(0, function.name.find('<'));
    const Watch* watch = through ? watch_of_pointer(through->variable.address) : nullptr;
    const auto calls_it = [name](record::Where where) {
      return has_word(code_on_line(where), name);
    };
    const auto is_bound_to_it = [&](const Local& local) {
      return through && local.name == through->name && calls_it(local.where);
    };
    const bool is_its_result =
        calls_it(thread.where()) || (watch != nullptr && calls_it(watch->changed_at)) ||
        (!thread.calls.empty() &&
         std::ranges::any_of(thread.calls.back().function->locals, is_bound_to_it));
    const Local* local = is_its_result ? local_returned(function, result.where) : nullptr;
    if (local == nullptr) continue;
    return Misuse{.kind = MisuseKind::dead,
                  .storage = {.name = local->name,
                              .type = local->type->name,
                              .origin = local->is_parameter ? Origin::parameter : Origin::variable,
                              .storage = "stack",
                              .made = local->where},
                  .through = through,
                  .ended = result.where,
                  .cause = record::Cause::scope_exit,
                  .returned = function.qualified_name};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Misuse> diagnose_bad_pointer(const Access& access) {
  const Address address = access.extent.start;
  if (address >= kNullPageSize) {
    const bool is_unset = address - kUnsetPointer < kNullPageSize;
    const auto through = is_unset ? variable_with_value(kUnsetPointer) : std::nullopt;
    if (through) return Misuse{.kind = MisuseKind::unbuilt, .through = through, .is_unset = true};
    // The last element of an empty vector lies just below null.
    if (address < std::numeric_limits<Address>::max() - kNullPageSize) return std::nullopt;
  }
  Misuse misuse{.kind = MisuseKind::null, .address = address, .through = variable_with_value(0)};
  // The end of a hash table is a null pointer.
  misuse.is_end = access.entrance != nullptr &&
                  access.entrance->qualified_name.find("_Node_") != std::string::npos &&
                  access.entrance->qualified_name.find("iterator::operator") != std::string::npos;
  if (auto returned = use_of_returned_local(misuse.through)) return returned;
  if (!misuse.through) return address < kNullPageSize ? std::optional(misuse) : std::nullopt;
  const Typed variable = misuse.through->variable;
  if (variable.type->kind != Type::Kind::vector) {
    tell_what_emptied(variable, misuse);
    return misuse;
  }
  misuse.kind = MisuseKind::bounds;
  misuse.bounds = {{}, variable.type->element->size};
  misuse.storage = name_container(variable, std::numeric_limits<std::uint64_t>::max())
                       .value_or(StorageName{.type = variable.type->name, .is_contents = true});
  return misuse;
}

}  // namespace lifeline::probe
