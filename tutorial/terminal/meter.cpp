#include "terminal/meter.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "layout/text.hpp"

namespace lifeline::terminal {

Meter::~Meter() {
  if (width_ > 0) std::cerr << '\r' + std::string(width_, ' ') + '\r';
}

void Meter::show(course::Headway headway) {
  using namespace std::chrono_literals;
  // Only a terminal has a foreground, and a job in the background keeps off the prompt.
  if (Clock::now() < due_ || tcgetpgrp(STDERR_FILENO) != getpgrp()) return;
  due_ = Clock::now() + 100ms;
  winsize size{};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
  // A line that wrapped could not be written over.
  const std::string line =
      layout::shortened(fmt::format("Reading {}: {}. Ctrl-C stops it. ",
                                    layout::shortened(name_, 30), headway.label()),
                        size.ws_col > 1 ? size.ws_col - 1U : 79U);
  const std::size_t width = layout::width_of(line);
  width_ = std::max(width_, width);
  std::cerr << '\r' + line + std::string(width_ - width, ' ');
}

}  // namespace lifeline::terminal
