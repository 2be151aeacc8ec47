// What the assembler's hooks lead to. Their stubs, which keep the program's registers, are the
// only part of the probe that is written for one processor.
#pragma once

#include <array>
#include <cstdint>

#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

/// The arguments of a call that is about to be made.
struct CallArguments {
  static constexpr std::size_t kRealRegisters = 8;

  std::array<Address, 6> registers;  ///< The first that are whole numbers or pointers.
  const Address* stack;              ///< The others.
};

/// The line stub only counts a line whose entry, by the low bits of its address, is not zero.
inline constexpr std::size_t kQuietLineCount = std::size_t{1} << 18U;

/// Finds out which registers there are to keep. It comes before any stub's call of the probe.
/// Returns false on a processor that has no stubs, and whose code the assembler therefore leaves
/// alone.
bool prepare_stubs();

}  // namespace lifeline::probe

// NOLINTBEGIN(readability-identifier-naming): the stubs use these by name.
extern "C" {
extern std::array<std::uint8_t, lifeline::probe::kQuietLineCount> lifeline_probe_quiet_lines;
void lifeline_probe_pass_line(lifeline::probe::Address caller);
void lifeline_probe_pass_arguments(std::size_t function,
                                   const lifeline::probe::CallArguments& arguments,
                                   lifeline::probe::Address caller);
}
// NOLINTEND(readability-identifier-naming)
