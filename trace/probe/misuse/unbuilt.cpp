#include "probe/misuse/unbuilt.hpp"

#include <algorithm>

#include "probe/debug_info/source_text.hpp"
#include "probe/misuse/storage_name.hpp"
#include "probe/objects/thread.hpp"
#include "probe/storage/globals.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using record::MisuseKind;

/// The member of the class, or of one of its bases, that has the byte at `offset`.
std::optional<Member> member_at(const Type& type, std::size_t offset) {
  for (const Member& member : type.members) {
    if (Extent{member.offset, data_size(*member.type)}.contains(offset)) return member;
  }
  for (const Member& base : type.bases) {
    auto member =
        offset >= base.offset ? member_at(*base.type, offset - base.offset) : std::nullopt;
    if (member) return Member{member->name, base.offset + member->offset, member->type};
  }
  return std::nullopt;
}

/// Whether every constructor leaves a byte of it that is not zero.
bool is_never_all_zeros(const Type& type) {
  using enum Type::Family;
  if (type.kind == Type::Kind::string || type.has_table_pointer || type.family == list ||
      type.family == deque || type.family == map || type.name.starts_with("std::set<") ||
      type.name.starts_with("std::unordered_set<")) {
    return true;
  }
  const auto has_such = [](const Member& part) { return is_never_all_zeros(*part.type); };
  return type.is_users && !type.is_union &&
         (std::ranges::any_of(type.members, has_such) || std::ranges::any_of(type.bases, has_such));
}

/// Whether the code that initialises the statics has come to this one's declaration.
bool is_being_initialised(record::Where declaration) {
  return std::ranges::any_of(this_thread().calls, [&](const Call& call) {
    const record::Where where = call.frame.where();
    return call.function->role == Function::Role::initializer && where.file == declaration.file &&
           declaration.line <= where.line && where.line <= last_line_of_statement(declaration);
  });
}

}  // namespace

std::optional<Misuse> diagnose_unbuilt_member(const Access& access, Address address) {
  const auto objects = objects_around(address);
  if (objects.empty() || access.kind == record::Access::write) return std::nullopt;
  const Object& object = *objects.back();
  const auto member = object.state == Object::State::building && object.type != nullptr
                          ? member_at(*object.type, address - object.extent.start)
                          : std::nullopt;
  if (!member) return std::nullopt;
  const Extent extent{object.extent.start + member->offset, data_size(*member->type)};
  const bool is_of_member =
      access.method != nullptr
          ? has_base_at(*member->type, address - extent.start, *access.method->subject)
          : access.extent.start >= extent.start &&
                access.extent.end() <= extent.start + member->type->size;
  if (!is_of_member || !is_unset(extent) || !all_are(extent, ByteState::vacant))
    return std::nullopt;
  Misuse misuse{MisuseKind::unbuilt, address, name_storage(address)};
  misuse.storage.member = member->name;
  return misuse;
}

std::optional<Misuse> diagnose_waiting_static(const Access& access, Address address) {
  WaitingStatic* waiting = waiting_static_around(address);
  if (waiting == nullptr) return std::nullopt;
  Misuse misuse{MisuseKind::unbuilt, address, name_storage(address)};
  const Type* type = misuse.storage.whole.type;
  if (type == nullptr || is_being_initialised(misuse.storage.made)) {
    if (type != nullptr && access.kind != record::Access::write) return std::nullopt;
    misuse.earlier_use = waiting->first_use;
    misuse.storage.member.clear();
    allow_static(*waiting);
    return misuse.earlier_use ? std::optional(misuse) : std::nullopt;
  }
  // A constructor may be given another static's storage, and a method need not touch its object.
  if (access.method != nullptr) return std::nullopt;
  const bool is_zeros = bytes_of(waiting->extent).find_first_not_of('\0') == std::string_view::npos;
  if (is_zeros && is_never_all_zeros(*type) && access.kind != record::Access::write) {
    allow_static(*waiting);
    return misuse;
  }
  if (!waiting->first_use) waiting->first_use = this_thread().where();
  return std::nullopt;
}

}  // namespace lifeline::probe
