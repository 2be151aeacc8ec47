// The trace as an indented tree.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "layout/label.hpp"

namespace lifeline::layout {

struct Row {
  StepNumber step = 0;  ///< Zero for a row that names skipped steps.
  std::uint32_t depth = 0;
  std::string text;
  Tone tone = Tone::plain;
  std::optional<replay::LifeStep> life_step = {};  ///< If the row starts one.
  replay::Place place = {};
  bool unwinding = false;
};

Row row_of(const Trace& trace, StepNumber number);

/// The row of one step, between those of the steps that were skipped around it.
std::vector<Row> rows_of(const Trace& trace, StepNumber number);

}  // namespace lifeline::layout
