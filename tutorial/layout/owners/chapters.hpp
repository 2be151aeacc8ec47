// A trace with too many nodes for one picture is drawn a chapter at a time.
#pragma once

#include <vector>

#include "layout/owners/graph.hpp"

namespace lifeline::layout::owners {

inline constexpr std::size_t kMostNodes = 80;

/// A slot refers to a node from this step on.
struct Edge {
  Index slot;
  Index target;
  StepNumber step;
};

struct Chapter {
  StepNumber first;
  StepNumber last;
  std::vector<Index> nodes = {};  ///< In rising order.
  std::vector<Edge> edges = {};   ///< Among them, in the order of their steps.
};

/// Each with only the nodes that its steps are about. There is one if all the nodes fit.
std::vector<Chapter> chapters_of(const Graph& graph);

/// With its edges, and as many of its nodes' neighbours as fit.
Chapter filled(const Graph& graph, Chapter chapter);

}  // namespace lifeline::layout::owners
