#include "course/measurement.hpp"

#include <sys/mman.h>

#include <fstream>
#include <sstream>

#include "layout/text.hpp"
#include "runner/child.hpp"
#include "runner/toolchain.hpp"

namespace lifeline::course {
namespace {

std::string processor_name() {
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with("model name"))
      return std::string(layout::trimmed(line.substr(line.find(':') + 1)));
  }
  return "";
}

/// A line that is no reading is the program's complaint.
layout::Readings readings_in(const runner::Descriptor& output) {
  static const std::string kProcessor = processor_name();
  layout::Readings readings{kProcessor};
  std::ifstream file(output.path());
  for (std::string line; std::getline(file, line) && !file.eof();) {
    std::istringstream words(line);
    std::string name;
    if (double value = 0; !(words >> name >> value)) {
      readings.trouble = line;
    } else if (name == "done") {
      readings.done = value;
    } else if (value > 0) {
      readings.values[name].push_back(value);
    }
  }
  return readings;
}

std::string run_measure(layout::Chart chart, int output, const std::stop_token& stop) try {
  using Kind = replay::Ending::Kind;
  const std::filesystem::path share = runner::share_folder();
  const std::string name(layout::kChartNames.at(static_cast<std::size_t>(chart)));
  const replay::Ending ending = runner::run_child({.command = {share / "measure", name},
                                                   .folder = share,
                                                   .output = output,
                                                   .timeout = std::chrono::minutes(2),
                                                   .memory = std::uint64_t{1} << 30U,
                                                   .stop = stop});
  if (ending.kind == Kind::timeout) return "it took over two minutes";
  return ending.kind == Kind::exit && ending.code == 0 ? "" : "its program ended early";
} catch (const std::exception& error) {
  return error.what();
}

}  // namespace

Measurement::Measurement(layout::Chart chart)
    : chart_(chart), output_(memfd_create("lifeline-measure", MFD_CLOEXEC), "cannot make a file") {}

void Measurement::start() {
  if (trouble_.valid()) return;
  std::packaged_task<std::string(const std::stop_token&)> task(
      [this](const std::stop_token& stop) { return run_measure(chart_, output_.number(), stop); });
  trouble_ = task.get_future();
  thread_ = std::jthread(std::move(task));
}

bool Measurement::is_over() const {
  return trouble_.valid() &&
         trouble_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

layout::Picture Measurement::picture_so_far(float width) {
  start();
  const bool has_ended = is_over();
  layout::Readings readings = readings_in(output_);
  if (has_ended && readings.trouble.empty()) readings.trouble = trouble_.get();
  return layout::chart_picture(chart_, readings, width);
}

layout::Picture Measurement::picture(float width) {
  start();
  trouble_.wait();
  return picture_so_far(width);
}

}  // namespace lifeline::course
