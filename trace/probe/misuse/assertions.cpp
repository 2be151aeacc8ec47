#include "probe/misuse/assertions.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "probe/library/layouts.hpp"
#include "probe/misuse/diagnosis.hpp"
#include "probe/misuse/storage_name.hpp"
#include "probe/misuse/variable_used.hpp"

namespace lifeline::probe {
namespace {

using record::MisuseKind;

bool reaches_element(const Function& function) {
  constexpr std::array<std::string_view, 9> kNames = {"operator[]", "front",     "back",
                                                      "top",        "pop",       "pop_back",
                                                      "pop_front",  "operator*", "operator->"};
  return function.subject != nullptr && !function.subject->is_smart_pointer() &&
         std::ranges::find(kNames, function.name) != kNames.end();
}

/// The elements of a container that keeps them side by side.
std::optional<Bounds> elements_in(Typed container) {
  const Type& type = *container.type;
  if (type.kind == Type::Kind::string) return Bounds{characters_of(container.address), 1};
  if (type.kind == Type::Kind::vector) {
    const VectorPointers pointers = vector_pointers(container.address, type);
    return Bounds{{pointers.first, pointers.last - pointers.first}, type.element->size};
  }
  const Type* array = type.members.size() == 1 ? type.members.front().type : nullptr;
  if (array == nullptr || array->kind != Type::Kind::array) return std::nullopt;
  return Bounds{{container.address, array->size}, array->element->size};
}

}  // namespace

std::optional<Misuse> diagnose_failed_assertion(const CallChain& chain) {
  const auto call = std::ranges::find_if(
      chain.hidden, [](const HiddenCall& hidden) { return reaches_element(*hidden.function); });
  if (call == chain.hidden.end()) return std::nullopt;
  const Typed container{call->subject, call->function->subject};
  if (auto dead = diagnose({{container.address, 1}})) return dead;

  Misuse misuse{.kind = MisuseKind::bounds,
                .through = variable_leading_to({container.address, container.type->size})};
  if (container.type->family == Type::Family::optional) {
    misuse.kind = MisuseKind::null;
    return misuse;
  }
  if (call->function->name.starts_with("operator") && !call->function->index_offset)
    return std::nullopt;
  misuse.storage = name_container(container, std::numeric_limits<std::uint64_t>::max())
                       .value_or(StorageName{.type = container.type->name, .is_contents = true});
  misuse.bounds = elements_in(container);
  if (!misuse.bounds) return misuse;
  const auto offset = call->function->index_offset;
  const std::size_t index = offset ? load(call->frame + static_cast<Address>(*offset)) : 0;
  misuse.address = misuse.bounds->allowed.start + index * misuse.bounds->element_size;
  if (container.type->kind != Type::Kind::vector || misuse.bounds->allowed.start == 0)
    return misuse;
  // Within the capacity, the element may have been there before.
  const bool has_room =
      misuse.address >= misuse.bounds->allowed.start &&
      misuse.address < vector_pointers(container.address, *container.type).end_of_room;
  const auto spare = has_room ? diagnose({{misuse.address, 1}}) : std::nullopt;
  return spare ? spare : misuse;
}

}  // namespace lifeline::probe
