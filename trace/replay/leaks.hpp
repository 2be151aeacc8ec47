// The search for leaks and cycles among what a program has left behind.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "replay/faults.hpp"

namespace lifeline::replay {

/// Whether the recorder saw all that can still hold an object at the end, and if not, why.
enum class LeakCheck : std::uint8_t {
  done,
  no_end,          ///< The program crashed or was stopped, or the trace is cut.
  not_searched,    ///< The recorder did not search the program's memory.
  thread_running,  ///< Another thread was still in the program's code.
  halted,          ///< A Pascal program ended inside a routine.
};
LeakCheck leak_check_of(const Trace& trace);

/// Whether any allocation is left at the last step that is not known to be held.
bool leaves_allocations(const Trace& trace);

/// The leaks and rings of a program that came to its end, but for those that `earlier` explain.
std::vector<Fault> leaks_of(const Trace& trace, std::span<const Fault> earlier);

/// Given the nodes that each node owns, gives the same number to those that own each other.
std::vector<Index> rings_among(std::span<const std::vector<Index>> owned);

}  // namespace lifeline::replay
