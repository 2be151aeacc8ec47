// The words for the steps of stores, and of objects that do not come from new-instance.
#pragma once

#include <optional>
#include <string>

#include "layout/label.hpp"

namespace lifeline::layout {

/// "1 unit", "170 slots", "3 nodes"
std::string units_phrase(const replay::Store& store, std::uint64_t count);

/// "chunk 2", "block 1"
std::string chunk_name(const Trace& trace, Index chunk);

/// "slot 2.1": the first of chunk 2. Both count from 1.
std::string spot_name(const Trace& trace, replay::Spot spot, std::uint32_t units = 1);

/// As a row of a printed trace.
std::string move_label(const Trace& trace, const replay::StoreMove& move);

/// The sentence for the step, if it is one of those.
std::optional<std::string> memory_caption(const Trace& trace, StepNumber number);

}  // namespace lifeline::layout
