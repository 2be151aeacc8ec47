#pragma once

#include <future>
#include <string>
#include <thread>

#include "layout/charts/chart.hpp"
#include "runner/descriptor.hpp"

namespace lifeline::course {

/// One run of the program `measure`, for a chart. It starts when it is first asked for a picture,
/// and is cancelled with this variable. If it fails, the picture says why.
class Measurement {
 public:
  explicit Measurement(layout::Chart chart);

  /// Whether `picture_so_far` will stay as it is.
  [[nodiscard]] bool is_over() const;

  layout::Picture picture_so_far(float width);

  /// Waits for the end.
  layout::Picture picture(float width);

 private:
  void start();

  layout::Chart chart_;
  runner::Descriptor output_;
  std::shared_future<std::string> trouble_;  ///< Empty if all went well.
  std::jthread thread_;
};

}  // namespace lifeline::course
