#include "probe/debug_info/type.hpp"

#include <algorithm>

namespace lifeline::probe {
namespace {

using Kind = Type::Kind;

template <class Predicate>
bool any_part(const Type& type, Predicate holds) {
  if (type.kind == Kind::array) return holds(*type.element);
  const auto holds_for = [&](const Member& member) { return holds(*member.type); };
  return std::ranges::any_of(type.members, holds_for) || std::ranges::any_of(type.bases, holds_for);
}

bool copies_with_code(const Type& type) {
  return type.has_copy_code || !type.virtual_bases.empty() || any_part(type, copies_with_code);
}

bool is_worth_capturing(const Type& type) {
  if (type.kind != Kind::pointer && type.kind != Kind::reference) return true;
  return type.element != nullptr && is_plain(*type.element);
}

bool is_bytes(const Type& type) {
  return type.kind == Kind::array && type.element->size == 1 &&
         type.element->kind != Kind::structure;
}

bool covers(const Member& member, std::size_t offset) {
  return member.offset <= offset && offset < member.offset + member.type->size;
}

enum class Search : std::uint8_t { declared, in_bytes };

std::optional<Member> search(const Type& outer, std::size_t offset, const Type& wanted, Search how);

/// The same through one member or element of the outer object.
std::optional<Member> search_in(Member part, std::size_t offset, const Type& wanted, Search how) {
  if (!covers(part, offset)) return std::nullopt;
  const std::size_t inside = offset - part.offset;
  if (has_base_at(*part.type, inside, wanted)) return part;
  const auto inner = search(*part.type, inside, wanted, how);
  if (!inner) return std::nullopt;
  if (is_plain(*part.type) && !part.type->is_record_value) return part;
  // What std::optional and its like hold has no name in the user's source.
  const bool nameless = inner->name.empty() && !part.name.empty();
  return Member{part.name + (nameless ? "(" + inner->type->name + ")" : inner->name),
                part.offset + inner->offset, inner->type};
}

std::optional<Member> search(const Type& outer, std::size_t offset, const Type& wanted,
                             Search how) {
  if (offset + wanted.size > outer.size) return std::nullopt;
  if (is_bytes(outer)) {
    return how == Search::in_bytes ? std::optional(Member{"", offset, &wanted}) : std::nullopt;
  }
  if (outer.kind == Kind::array) {
    const std::size_t size = std::max<std::size_t>(outer.element->size, 1);
    const std::size_t index = offset / size;
    return search_in({"[" + std::to_string(index) + "]", index * size, outer.element}, offset,
                     wanted, how);
  }
  for (const Member& member : outer.members) {
    const bool is_named = outer.is_users || member.name == "first" || member.name == "second";
    const std::string name = is_named && !member.name.empty() ? "." + member.name : "";
    if (auto part = search_in({name, member.offset, member.type}, offset, wanted, how)) return part;
  }
  for (const Member& base : outer.bases) {
    if (!covers(base, offset)) continue;
    // std::tuple keeps an empty element as a base.
    if (!outer.is_users && base.type == &wanted) return Member{"", base.offset, base.type};
    if (auto part = search(*base.type, offset - base.offset, wanted, how)) {
      part->offset += base.offset;
      return part;
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_traceable(const Type& type) {
  if (!type.is_users && (type.name == "lifeline::Object" || type.name == "lifeline::Unknown")) {
    return true;
  }
  return std::ranges::any_of(type.bases,
                             [](const Member& base) { return is_traceable(*base.type); });
}

bool is_plain(const Type& type) {
  if (type.family == Type::Family::guard) return true;
  if (type.kind != Kind::structure || !type.is_users) return false;
  return type.is_closure ? any_part(type, is_worth_capturing) : !is_traceable(type);
}

bool holds_plain(const Type& type) {
  if (type.element == nullptr) return false;
  if (type.is_smart_pointer()) return is_plain(*type.element);
  return type.kind == Kind::vector && (is_plain(*type.element) || holds_plain(*type.element));
}

bool is_library_holder(const Type& type) {
  return type.kind == Kind::structure &&
         (type.name.starts_with("lifeline::Shared<") || type.name.starts_with("lifeline::Weak<") ||
          type.name.starts_with("lifeline::AutoFree<"));
}

bool is_empty(const Type& type) {
  return type.kind == Kind::structure && type.size == 1 && type.members.empty() &&
         std::ranges::all_of(type.bases, [](const Member& base) { return is_empty(*base.type); });
}

std::size_t data_size(const Type& type) {
  if (type.kind != Kind::structure || type.has_bit_fields || !type.virtual_bases.empty() ||
      type.is_coroutine_frame) {
    return type.size;
  }
  std::size_t size = type.has_table_pointer ? sizeof(void*) : 0;
  for (const auto* parts : {&type.members, &type.bases}) {
    for (const Member& part : *parts) {
      const std::size_t own = data_size(*part.type);
      if (own != 0) size = std::max(size, part.offset + own);
    }
  }
  return size;
}

const Member* only_member(const Type& type) {
  if (type.members.size() + type.bases.size() != 1) return nullptr;
  const Member& part = type.members.empty() ? type.bases.front() : type.members.front();
  const Member* inner = part.type->is_users ? only_member(*part.type) : nullptr;
  return inner != nullptr || type.members.empty() ? inner : &part;
}

Member path_to(const Type& type, std::size_t offset, const Type* wanted) {
  const auto through = [&](const Member& part) {
    const Member rest = path_to(*part.type, offset - part.offset, wanted);
    return Member{part.name + rest.name, part.offset + rest.offset, rest.type};
  };
  if (&type == wanted && offset == 0) return {"", 0, &type};
  if (type.kind == Kind::array && type.element->size != 0) {
    const std::size_t index = offset / type.element->size;
    return through({"[" + std::to_string(index) + "]", index * type.element->size, type.element});
  }
  const bool is_array = type.name.starts_with("std::array<");
  if (!type.is_users && !is_array && !type.name.starts_with("std::pair<")) return {"", 0, &type};
  for (const Member& member : type.members) {
    if (!covers(member, offset) || is_empty(*member.type)) continue;
    return through(
        {is_array || member.name.empty() ? "" : "." + member.name, member.offset, member.type});
  }
  for (const Member& base : type.bases) {
    if (base.offset <= offset && offset - base.offset < data_size(*base.type)) return through(base);
  }
  return {"", 0, &type};
}

bool needs_destructor(const Type& type) {
  // The library's unions declare destructors that constraints then remove.
  if (type.is_union) return type.is_users && type.has_destructor;
  return type.has_destructor || any_part(type, needs_destructor) ||
         std::ranges::any_of(type.virtual_bases,
                             [](const Type* base) { return needs_destructor(*base); });
}

bool can_appear_unseen(const Type& type) {
  return !type.has_constructor || !copies_with_code(type);
}

bool has_base_at(const Type& type, std::size_t offset, const Type& base) {
  if (&type == &base) return offset == 0;
  return type.is_users && std::ranges::any_of(type.bases, [&](const Member& direct) {
           return direct.offset <= offset &&
                  has_base_at(*direct.type, offset - direct.offset, base);
         });
}

bool has_virtual_base(const Type& type, const Type& base) {
  return std::ranges::any_of(type.virtual_bases,
                             [&](const Type* direct) {
                               return direct == &base || has_virtual_base(*direct, base);
                             }) ||
         std::ranges::any_of(type.bases, [&](const Member& direct) {
           return has_virtual_base(*direct.type, base);
         });
}

std::optional<Member> part_towards(const Type& outer, std::size_t offset, const Type& wanted) {
  auto part = search(outer, offset, wanted, Search::declared);
  if (!part) part = search(outer, offset, wanted, Search::in_bytes);
  if (part && part->name.empty()) part->name = "(" + part->type->name + ")";
  return part;
}

bool leads_to(const Type& outer, std::size_t offset, const Type& wanted) {
  return has_base_at(outer, offset, wanted) || part_towards(outer, offset, wanted);
}

}  // namespace lifeline::probe
