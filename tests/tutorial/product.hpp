// The built command and its lessons.
#pragma once

#include <doctest/doctest.h>

#include <string>
#include <utility>
#include <vector>

#include "course/tour.hpp"
#include "support/process.hpp"

namespace lifeline::test {

/// It has no display unless the test adds one.
inline Command lifeline_command(std::vector<std::string> arguments, std::string input = {}) {
  arguments.insert(arguments.begin(), LIFELINE_COMMAND);
  return {std::move(arguments),
          {"DISPLAY", "WAYLAND_DISPLAY", "NO_COLOR", "XDG_CACHE_HOME=" LIFELINE_CACHE},
          std::move(input)};
}

inline Outcome run_lifeline(std::vector<std::string> arguments, std::string input = {}) {
  return run(lifeline_command(std::move(arguments), std::move(input)));
}

inline void check_refused(const std::vector<std::string>& arguments, const char* cause) {
  const Outcome outcome = run_lifeline(arguments);
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  CHECK(outcome.err.c_str() == doctest::Contains(cause));
}

inline course::Tour tour_of(std::string_view scene, const runner::RunOptions& options = {}) {
  course::Tour tour(course::load_catalog(LIFELINE_LESSONS), {{}, options});
  tour.open(course::find_scene(tour.catalog(), scene));
  return tour;
}

/// Calls `visit` with a tour that stands at the start of each scene in turn.
template <class Visit>
void for_each_scene(Visit visit) {
  course::Tour tour = tour_of("birth-and-death");
  for (auto bookmark = tour.bookmark(); bookmark; bookmark = tour.next()) {
    tour.open(bookmark);
    INFO(tour.player().show().name);
    REQUIRE_MESSAGE(tour.player().show().has_run(), "the tests need Free Pascal");
    visit(tour);
  }
}

/// Whether the parts are all in `text`, one after the other.
inline bool in_order(std::string_view text, std::initializer_list<std::string_view> parts) {
  for (const std::string_view part : parts) {
    const std::size_t at = text.find(part);
    if (at == std::string_view::npos) return false;
    text.remove_prefix(at + part.size());
  }
  return true;
}

}  // namespace lifeline::test
