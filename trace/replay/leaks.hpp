#pragma once

#include <span>
#include <vector>

#include "replay/faults.hpp"

namespace lifeline::replay {

/// The leaks and rings of a program that came to its end, but for those that `earlier` explain.
std::vector<Fault> leaks_of(const Trace& trace, std::span<const Fault> earlier);

/// Given the nodes that each node owns, gives the same number to those that own each other.
std::vector<Index> rings_among(std::span<const std::vector<Index>> owned);

}  // namespace lifeline::replay
