// Pictures of what `measure` finds on the learner's machine. No trace has a part in them.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "layout/picture.hpp"

namespace lifeline::layout {

enum class Chart : std::uint8_t { placement, race, pointers };

/// As a lesson and `measure` spell them.
inline constexpr std::array<std::string_view, 3> kChartNames = {"placement", "race", "pointers"};

/// The name of the tab that shows a scene's chart.
inline constexpr std::string_view kChartTab = "chart";

/// What has been measured so far. Times are in seconds.
struct Readings {
  std::string processor = {};  ///< Its name, if the system tells it.
  std::map<std::string, std::vector<double>, std::less<>> values = {};  ///< All above zero.
  double done = 0;                                                      ///< From 0 to 1.
  std::string trouble = {};                                             ///< Why no more will come.

  /// Empty before the first reading of that name.
  [[nodiscard]] std::optional<double> median(std::string_view name) const;
};

Picture chart_picture(Chart chart, const Readings& readings, float width);

}  // namespace lifeline::layout
