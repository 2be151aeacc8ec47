// What the owners' picture says. All texts are printable.
#pragma once

#include <string>
#include <vector>

#include "layout/owners/graph.hpp"
#include "layout/picture.hpp"

namespace lifeline::layout::owners {

inline constexpr std::string_view kAbandoned = "kept by a cycle";

/// "count 2, weak 1", "being built", "freed"
std::string status_of(const Graph& graph, Index node, StepNumber step);

/// "mate (shared_ptr) owns dog", "mate (shared_ptr) = null"
std::string sentence_of(const Graph& graph, const Reference& reference, StepNumber step);

/// A sentence on the dangling references, if there are any, and one on the cycles.
std::vector<std::string> warnings_of(const Graph& graph, const Moment& moment);

}  // namespace lifeline::layout::owners
