#include "layout/findings.hpp"

namespace lifeline::layout {

std::vector<Finding> findings_of(const replay::Trace& /*trace*/) { return {}; }

}  // namespace lifeline::layout
