// What the running program's own DWARF says about its functions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "lifeline/record/where.hpp"

namespace lifeline::probe {

using Address = std::uintptr_t;

struct CodeRange {
  Address start;
  Address end;
};

/// A parameter or an automatic variable.
struct Local {
  std::string name;
  std::ptrdiff_t frame_offset = 0;  ///< From the frame's canonical frame address.
  int line = 0;
  bool is_parameter = false;
  bool refers_to_object = false;  ///< It is a pointer to a class derived from lifeline::Object.
  std::vector<CodeRange> scope;   ///< Empty if it is in scope throughout the function.

  [[nodiscard]] bool in_scope_at(Address code) const;
};

struct Function {
  std::string name;            ///< "bark"
  std::string qualified_name;  ///< "Dog::bark"
  std::vector<Local> locals;
};

/// Thread-safe. What it returns lives as long as it does.
class DebugInfo {
 public:
  DebugInfo();
  DebugInfo(const DebugInfo&) = delete;
  DebugInfo& operator=(const DebugInfo&) = delete;
  ~DebugInfo();

  /// The function that starts at `entry`. Null if there is no debug information for it, or if the
  /// compiler wrote it and not the user.
  const Function* function_at(Address entry);

  /// The line that the instruction at `code` belongs to.
  record::Where line_at(Address code);

 private:
  class Reader;
  std::unique_ptr<Reader> reader_;
};

}  // namespace lifeline::probe
