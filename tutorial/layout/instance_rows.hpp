// What each byte of an instance is for, and what is in it at a step.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "layout/label.hpp"

namespace lifeline::layout {

/// All texts are printable.
struct InstanceRow {
  enum class Kind : std::uint8_t { table_pointer, field, member, padding, hidden_field, unknown };

  Kind kind;
  std::uint64_t offset;
  std::uint64_t size;
  std::string name;
  std::string value = {};
  std::string bytes = {};  ///< Two hexadecimal digits each, if the trace has them.
  bool is_zero = false;
  bool is_garbage = false;
  bool has_changed = false;  ///< By this step.
  bool is_count = false;     ///< `value` is a reference count.
};

/// In the order of their offsets, with no byte of the instance left out.
std::vector<InstanceRow> instance_rows(const Trace& trace, Index object, StepNumber number);

}  // namespace lifeline::layout
