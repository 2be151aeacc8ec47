#include "cli/sitting.hpp"

#include <iostream>
#include <utility>

#include "layout/text.hpp"

namespace lifeline::cli {

std::string course_of(const Request& request) {
  return request.lessons.empty() ? "built-in" : layout::printable(lessons_folder(request).string());
}

course::Tour start_sitting(const Request& request, bool recalls) {
  course::ProgressStore store;
  pass_on_messages(store);
  const auto& places = store.progress().places;
  const auto kept = places.find(course_of(request));
  const bool resumes = request.sources.empty() && request.at == 0 &&
                       request.wishes.options.throw_at == 0 && !request.presents &&
                       kept != places.end();
  const course::CoursePlace place = resumes ? kept->second : course::CoursePlace{};
  course::Tour tour = start_tour(request, place.scene);
  tour.keep({std::move(store), course_of(request), recalls});
  if (tour.player().show().name == place.scene) tour.player().jump_to(place.step);
  return tour;
}

void end_sitting(course::Tour& tour) {
  tour.save();
  if (course::Logbook* logbook = tour.logbook()) pass_on_messages(logbook->store());
}

void pass_on_messages(course::ProgressStore& store) {
  for (const std::string& message : store.take_messages())
    std::cerr << "lifeline: " << message << '\n';
}

}  // namespace lifeline::cli
