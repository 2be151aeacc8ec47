#include "probe/debug_info/type_reader.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "probe/debug_info/type_name.hpp"
#include "probe/library/classes.hpp"

namespace lifeline::probe {
namespace {

using Kind = Type::Kind;
using namespace dwarf;

Kind kind_of_number(Dwarf_Die die) {
  switch (number_of(die, DW_AT_encoding).value_or(0)) {
    case DW_ATE_boolean: return Kind::boolean;
    case DW_ATE_float: return Kind::real;
    case DW_ATE_signed: return Kind::signed_number;
    case DW_ATE_unsigned: return Kind::unsigned_number;
    case DW_ATE_signed_char: return name_of(die) == "char" ? Kind::character : Kind::signed_number;
    case DW_ATE_unsigned_char:
      return name_of(die) == "char" ? Kind::character : Kind::unsigned_number;
    default: return Kind::other;
  }
}

bool is_closure(Dwarf_Die die) {
  return name_of(die).empty() && std::ranges::any_of(children_of(die), [](Dwarf_Die child) {
           return name_of(child).find("<lambda") != std::string_view::npos ||
                  (name_of(child).starts_with("operator()") && has(child, DW_AT_artificial));
         });
}

/// A closure has no place of its own, but its captures have.
record::Where place_of_closure(Dwarf_Die closure) {
  record::Where where;
  for (Dwarf_Die child : children_of(closure)) {
    if (tag_of(child) != DW_TAG_member || where.is_known()) continue;
    where.file = dwarf_decl_file(&child);
    dwarf_decl_line(&child, &where.line);
  }
  return where;
}

bool is_written(Dwarf_Die function) {
  return !has(function, DW_AT_artificial) && !has(function, DW_AT_deleted) &&
         number_of(function, DW_AT_defaulted) != DW_DEFAULTED_in_class;
}

/// Whether the class declares how it is copied or moved, and never leaves that to the compiler.
bool declares_copy_code(Dwarf_Die type) {
  bool declares = false;
  for (const Dwarf_Die child : children_of(type)) {
    if (tag_of(child) != DW_TAG_subprogram) continue;
    if (has(child, DW_AT_virtuality)) return true;
    if (!is_constructor(child, type) || has(child, DW_AT_artificial)) continue;
    const auto parameters = parameters_of(child);
    if (parameters.size() < 2 || reference_to(parameters.back(), type) == 0) continue;
    if (number_of(child, DW_AT_defaulted) == DW_DEFAULTED_in_class) return false;
    declares = true;
  }
  return declares;
}

/// GCC numbers the locals that it moves into a coroutine's frame: "lock_1_2".
std::string_view name_in_frame(std::string_view name) {
  if (name == "_Coro_promise") return "promise";
  if (name.starts_with("_Coro_")) return "";
  std::string_view bare = name;
  for (int numbers = 0; numbers < 2; ++numbers) {
    const auto last = bare.find_last_not_of("0123456789");
    if (last == std::string_view::npos || last + 1 == bare.size() || bare[last] != '_') return name;
    bare = bare.substr(0, last);
  }
  const std::string_view stem = bare.substr(0, bare.find_last_not_of("0123456789") + 1);
  if (bare == "Is" || bare == "Fs" || stem == "Aw" || stem == "Yd") return "awaiter";
  return bare.starts_with("D.") || (stem == "T" && bare.size() > 3) ? "temporary" : bare;
}

/// What a vector or a smart pointer holds. Some versions of GCC leave out a template's arguments,
/// and then the pointer among its innermost members tells.
std::optional<Dwarf_Die> element_of(Dwarf_Die type) {
  for (const Dwarf_Die child : children_of(type)) {
    if (tag_of(child) == DW_TAG_template_type_parameter) return type_of(child);
  }
  for (std::vector<Dwarf_Die> todo = {type}; !todo.empty();) {
    const std::vector<Dwarf_Die> children = children_of(todo.back());
    todo.pop_back();
    for (const Dwarf_Die child : children) {
      const bool is_part = tag_of(child) == DW_TAG_member || tag_of(child) == DW_TAG_inheritance;
      const auto part = is_part ? type_of(child) : std::nullopt;
      if (!part || has(child, DW_AT_declaration)) continue;
      if (is_class(tag_of(*part))) todo.push_back(*part);
      const std::string_view name = name_of(child);
      if (tag_of(*part) == DW_TAG_pointer_type &&
          (name == "_M_start" || name == "_M_ptr" || name == "_M_head_impl")) {
        return type_of(*part);
      }
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_constructor(Dwarf_Die function, Dwarf_Die type) {
  const std::string_view name = name_of(function);
  if (name.starts_with('~') || name.starts_with("operator") || has(function, DW_AT_type)) {
    return false;
  }
  const auto bare = [](std::string_view text) { return text.substr(0, text.find('<')); };
  return has(function, DW_AT_artificial) || bare(name) == bare(name_of(type));
}

int reference_to(Dwarf_Die parameter, Dwarf_Die type) {
  const auto reference = dwarf::type_of(parameter);
  const int tag = reference ? tag_of(*reference) : 0;
  if (!reference || (tag != DW_TAG_reference_type && tag != DW_TAG_rvalue_reference_type)) return 0;
  const auto target = dwarf::type_of(*reference);
  return target && target->addr == type.addr ? tag : 0;
}

const Type& TypeReader::type_of(Dwarf_Die die) {
  const auto type = dwarf::type_of(die);
  return type ? read(*type) : unknown_;
}

const Type& TypeReader::read(Dwarf_Die die) {
  const Dwarf_Off offset = dwarf_dieoffset(&die);
  if (const auto known = by_entry_.find(offset); known != by_entry_.end()) return *known->second;
  const int tag = tag_of(die);
  if (is_class(tag) || tag == DW_TAG_array_type) {
    const Type& type = is_class(tag) ? read_class(die) : read_array(die);
    by_entry_[offset] = &type;
    return type;
  }

  Type& type = types_.emplace_back();
  by_entry_[offset] = &type;
  type.name = readable_name(index_.qualified_name(die));
  type.size = number_of(die, DW_AT_byte_size).value_or(0);
  if (tag == DW_TAG_base_type) type.kind = kind_of_number(die);
  if (tag == DW_TAG_enumeration_type) {
    type.kind = Kind::enumeration;
    for (const Dwarf_Die child : children_of(die)) {
      type.enumerators.push_back(
          {number_of(child, DW_AT_const_value).value_or(0), std::string(name_of(child))});
    }
  }
  if (tag == DW_TAG_pointer_type || tag == DW_TAG_reference_type ||
      tag == DW_TAG_rvalue_reference_type) {
    read_pointer(die, type);
  }
  return type;
}

void TypeReader::read_pointer(Dwarf_Die die, Type& type) {
  type.kind = tag_of(die) == DW_TAG_pointer_type ? Kind::pointer : Kind::reference;
  const auto target = dwarf::type_of(die);
  // Following the standard library's pointers would read most of it.
  const bool is_wanted = target && (!is_class(tag_of(*target)) || is_users(*target) ||
                                    index_.qualified_name(*target).starts_with("lifeline::"));
  if (tag_of(die) != DW_TAG_pointer_type && type.size == 0) type.size = sizeof(void*);
  if (is_wanted) type.element = &read(*target);
  type.name = (target ? readable_name(index_.qualified_name(*target)) : "void") + "*";
}

const Type& TypeReader::array_of(const Type& element, std::size_t count) {
  const Type*& known = arrays_[{&element, count}];
  if (known != nullptr) return *known;
  Type& type = types_.emplace_back();
  known = &type;
  type.kind = Kind::array;
  type.name = element.name;
  const auto at = element.kind == Kind::array ? type.name.find('[') : type.name.size();
  type.name.insert(at, "[" + std::to_string(count) + "]");
  type.size = element.size * count;
  type.element = &element;
  return type;
}

const Type& TypeReader::pointer_to(const Type& target) {
  Type& type = types_.emplace_back();
  type.kind = Kind::pointer;
  type.name = target.name + "*";
  type.size = sizeof(void*);
  type.element = &target;
  return type;
}

const Type& TypeReader::read_array(Dwarf_Die die) {
  const Type* type = &type_of(die);
  for (const Dwarf_Die range : children_of(die) | std::views::reverse) {
    const auto last = number_of(range, DW_AT_upper_bound);
    type = &array_of(*type, last ? *last + 1 : 0);
  }
  return *type;
}

const Type* TypeReader::class_named(std::string_view name) const {
  const std::string wanted = readable_name(name);
  const std::string in_library = "lifeline::" + wanted;
  const auto found = std::ranges::find_if(types_, [&](const Type& type) {
    return (type.name == wanted || type.name == in_library) && is_traceable(type);
  });
  return found != types_.end() ? &*found : nullptr;
}

bool TypeReader::is_users(Dwarf_Die type) const {
  // A closure has no file of its own.
  for (std::optional die = type; die; die = index_.parent_of(*die)) {
    if (tag_of(*die) == DW_TAG_namespace) break;
    if (const char* file = dwarf_decl_file(&*die)) return !is_library_path(file);
  }
  const std::string name = index_.qualified_name(type);
  return is_closure(type) ? !name.starts_with("std::") : name.ends_with(".Frame");
}

const Type& TypeReader::read_class(Dwarf_Die die) {
  const std::string name = index_.qualified_name(die);
  const std::size_t size = number_of(die, DW_AT_byte_size).value_or(0);
  const std::string key = name + "/" + std::to_string(size);
  const bool is_shared = !index_.is_local(die) && name.find("<lambda") == std::string::npos;
  if (const auto known = by_name_.find(key); is_shared && known != by_name_.end()) {
    return *known->second;
  }
  Type& type = types_.emplace_back();
  by_entry_[dwarf_dieoffset(&die)] = &type;
  if (is_shared) by_name_[key] = &type;

  type.kind = Kind::structure;
  type.size = size;
  type.name = name_of(die).empty() ? "unnamed class" : readable_name(name);
  type.is_users = is_users(die);
  type.is_union = tag_of(die) == DW_TAG_union_type;
  type.is_closure = is_closure(die);
  type.is_coroutine_frame = name.ends_with(".Frame");
  type.is_record_value = index_.is_record_value(name);
  type.has_copy_code = declares_copy_code(die);
  if (type.is_closure) {
    type.name = "lambda";
    type.where = place_of_closure(die);
  }
  if (type.is_coroutine_frame) type.name = "coroutine frame";
  for (const Dwarf_Die child : children_of(die)) read_class_entry(child, die, type);
  if (!type.is_users) recognise(die, type);
  return type;
}

void TypeReader::read_class_entry(Dwarf_Die child, Dwarf_Die die, Type& type) {
  switch (tag_of(child)) {
    case DW_TAG_member: read_member(child, type); break;
    case DW_TAG_inheritance:
      if (const Type& base = type_of(child); has(child, DW_AT_virtuality)) {
        type.virtual_bases.push_back(&base);
      } else {
        type.bases.push_back({"", number_of(child, DW_AT_data_member_location).value_or(0), &base});
      }
      break;
    case DW_TAG_subprogram:
      if (name_of(child).starts_with('~')) {
        type.has_destructor |= is_written(child) || has(child, DW_AT_virtuality);
        if (type.is_users) type.destructor_symbol = text_of(child, DW_AT_linkage_name);
      } else if (is_constructor(child, die)) {
        type.has_constructor |= is_written(child);
      }
      break;
    default: break;
  }
}

void TypeReader::read_member(Dwarf_Die child, Type& type) {
  std::string_view name = name_of(child);
  type.has_table_pointer |= name.starts_with("_vptr");
  type.has_bit_fields |= has(child, DW_AT_bit_size);
  if (has(child, DW_AT_bit_size) || has(child, DW_AT_declaration) || name.starts_with("_vptr")) {
    return;
  }
  if (type.is_closure && name.starts_with("__")) name.remove_prefix(2);
  if (type.is_coroutine_frame) name = name_in_frame(name);
  if (type.is_coroutine_frame && name.empty()) return;
  const Type& member = type_of(child);
  type.members.push_back(
      {std::string(name), number_of(child, DW_AT_data_member_location).value_or(0), &member});
}

void TypeReader::recognise(Dwarf_Die die, Type& type) {
  type.family = family_of(type.name);
  // In the debug mode, a vector has the ordinary one as a base.
  const auto inner = std::ranges::find_if(type.bases, [](const Member& base) {
    return base.type->name.starts_with("std::__cxx1998::vector<");
  });
  const Kind kind =
      kind_of_class(type.name, inner != type.bases.end() ? inner->type->size : type.size);
  if (inner != type.bases.end()) type.pointers_offset = inner->offset;
  if (kind == Kind::string || kind == Kind::mutex) type.kind = kind;
  if (kind == Kind::structure || kind == type.kind) return;
  const auto held = element_of(die);
  const Type& element = held ? read(*held) : unknown_;
  type.element = element.kind == Kind::array && kind != Kind::vector ? element.element : &element;
  type.kind = kind;
}

}  // namespace lifeline::probe
