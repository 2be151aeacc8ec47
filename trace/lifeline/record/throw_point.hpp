// The base class's side of the throw points. docs/throwing.md describes them.
#pragma once

#include <string_view>

#include "lifeline/record/probe.hpp"
#include "lifeline/record/recorder.hpp"
#include "lifeline/record/vocabulary.hpp"

namespace lifeline::record {

/// Called inside a step of an object of class `type`; for a constructor, `type` is the level.
/// `has_body` says that the user's code for the step has just returned. Throws if an exception is
/// to be injected here. Only the probe can tell where that is allowed, so without it there are no
/// points.
inline void pass_throw_point(LifeStep step, std::string_view type, bool has_body) {
  if (recording() && attached_probe != nullptr) attached_probe->pass_point(step, type, has_body);
}

}  // namespace lifeline::record
