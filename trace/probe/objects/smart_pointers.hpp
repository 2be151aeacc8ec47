// The live smart pointers of any type, wherever they are, and what last emptied each. Thread-safe,
// and only while Busy.
#pragma once

#include <optional>

#include "lifeline/record/misuse.hpp"
#include "probe/storage/ending.hpp"

namespace lifeline::probe {

struct SmartPointer {
  Type::Kind kind = Type::Kind::unique;
  record::Emptied emptied = record::Emptied::unknown;  ///< What has emptied it, if it is empty.
  Site site = {};
};

void note_smart_pointer(Address address, const SmartPointer& pointer);
void forget_smart_pointer(Address address);
std::optional<SmartPointer> smart_pointer_at(Address address);

}  // namespace lifeline::probe
