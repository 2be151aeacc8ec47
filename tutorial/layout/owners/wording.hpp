// What the owners' picture says. All texts are printable.
#pragma once

#include <string>
#include <vector>

#include "layout/owners/graph.hpp"

namespace lifeline::layout::owners {

/// "count 2, weak 1", "being built", "freed"
std::string status_of(const Graph& graph, Index node, StepNumber step);

/// "rex (Dog): count 2", with what a learner would not expect from the references.
std::string summary_of(const Graph& graph, Index node, const Moment& moment);

/// "mate (shared_ptr) owns dog", "mate (shared_ptr) = null"
std::string sentence_of(const Graph& graph, const Reference& reference, StepNumber step);

/// A sentence on the dangling references, if there are any, and one on the cycles.
std::vector<std::string> warnings_of(const Graph& graph, const Moment& moment);

}  // namespace lifeline::layout::owners
