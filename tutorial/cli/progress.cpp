#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "cli/sitting.hpp"
#include "cli/verbs.hpp"
#include "layout/text.hpp"

namespace lifeline::cli {
namespace {

void summarise(const Request& request, const course::Progress& progress) {
  const course::Catalog catalog = lessons_of(request);
  std::size_t scenes = 0;
  std::size_t finished = 0;
  for (std::optional at = course::Bookmark{}; at; at = course::scene_after(catalog, *at)) {
    ++scenes;
    if (progress.has_finished(course::name_of(catalog, *at))) ++finished;
  }
  const auto passed = std::ranges::count_if(
      progress.exercises, [](const auto& exercise) { return exercise.second.passed; });
  std::cout << fmt::format("Scenes finished: {} of {}\nExercises passed: {}\n", finished, scenes,
                           passed);
  if (const auto place = progress.places.find(course_of(request)); place != progress.places.end()) {
    std::cout << fmt::format("Your place: {}, step {}\n", layout::printable(place->second.scene),
                             place->second.step);
  }
}

}  // namespace

Outcome progress(const Request& request) {
  course::ProgressStore store;
  if (request.reset) {
    const std::string old = layout::printable(store.start_over().string());
    pass_on_messages(store);
    std::cout << (old.empty() ? "There was no progress to forget.\n"
                              : "You start over. The old progress is kept as " + old + "\n");
    return Outcome::success;
  }
  pass_on_messages(store);
  summarise(request, store.progress());
  std::cout << fmt::format("It is kept in {}\n`lifeline progress --reset` starts over.\n",
                           layout::printable(store.file().string()));
  return Outcome::success;
}

}  // namespace lifeline::cli
