#include "cli/request.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <fstream>
#include <iostream>
#include <stdexcept>

#include "layout/text.hpp"
#include "replay/text_file.hpp"
#include "runner/toolchain.hpp"
#include "terminal/meter.hpp"

namespace lifeline::cli {
namespace {

namespace fs = std::filesystem;

/// A lesson's name has no dot and is not absolute, so no file can hide a lesson.
bool names_a_file(const fs::path& source) {
  return source.has_extension() || source.is_absolute() || source.native().starts_with('.');
}

course::Tour open_scene(const Request& request, const course::Recipe& wishes,
                        std::string_view place) {
  if (request.sources.size() > 1) {
    throw std::runtime_error(
        fmt::format("give one lesson, not both {} and {}", request.sources[0], request.sources[1]));
  }
  course::Tour tour(lessons_of(request), wishes.throwing_at(0));
  tour.open(request.sources.empty() ? course::nearest_place(tour.catalog(), place)
                                    : course::find_scene(tour.catalog(), request.source()));
  if (wishes.options.throw_at != 0) {
    tour.present(
        std::nullopt,
        course::stage_file(show_that_ran(tour).recipe.throwing_at(wishes.options.throw_at)));
  }
  return tour;
}

course::Tour open_file(const Request& request, course::Recipe recipe) {
  recipe.program.sources.assign(request.sources.begin(), request.sources.end());
  const runner::RunOptions& options = recipe.options;
  if (!recipe.is_program() &&
      (request.sources.size() > 1 || !options.dialect.empty() || !options.arguments.empty() ||
       options.throw_at != 0 || recipe.program.throws_in_members || !recipe.program.flags.empty() ||
       !recipe.program.standard.empty())) {
    throw std::runtime_error(request.source() +
                             " is read as a trace, which has already been run: it takes no "
                             "other files, dialect, flags, arguments or throw point");
  }
  if (runner::language_of(recipe.file()) == replay::Language::pascal &&
      options.dialect == "delphi") {
    throw std::runtime_error("--dialect delphi: a Pascal program runs as Free Pascal runs it");
  }
  // The program's flags and arguments are not for the lessons that may be opened later.
  course::Tour tour(lessons_of(request),
                    {{}, {options.dialect, options.timeout, options.megabytes, options.events}});
  terminal::Meter meter(source_name(request));
  if (!options.progress) {
    recipe.options.progress = [&meter](std::uint64_t done, std::uint64_t total) {
      meter.show({done, total});
      return true;
    };
  }
  tour.present(std::nullopt, course::stage_file(recipe));
  return tour;
}

void choose_picture(course::Tour& tour, const std::string& name) {
  const course::Show& show = show_that_ran(tour);
  tour.gallery().choose(name);
  if (tour.gallery().shown() != nullptr) return;
  std::string others;
  for (const course::Gallery::Tab& tab : tour.gallery().tabs())
    others += (others.empty() ? "" : ", ") + tab.name;
  throw std::runtime_error(fmt::format("--view {}: {} has no such picture; it has {}", name,
                                       show.name, others.empty() ? "none" : others));
}

}  // namespace

fs::path lessons_folder(const Request& request) {
  return request.lessons.empty() ? runner::share_folder() / "lessons"
                                 : course::plain_folder(request.lessons);
}

course::Catalog lessons_of(const Request& request) {
  return course::load_catalog(lessons_folder(request));
}

std::optional<fs::path> lesson_named(const Request& request) {
  if (request.sources.size() != 1) return std::nullopt;
  for (const fs::path& folder : course::lesson_folders(lessons_folder(request))) {
    if (course::lesson_id(folder) == request.source()) return folder;
  }
  return std::nullopt;
}

Request with_lesson_path(Request request) {
  if (request.sources.size() != 1) return request;
  fs::path folder = request.source();
  if (course::is_lesson_file(folder)) folder.replace_filename(".");
  if (folder.empty() || !course::has_lesson(folder) || lesson_named(request)) return request;
  request.lessons = folder;
  request.sources = {course::lesson_id(course::plain_folder(folder))};
  return request;
}

bool names_a_trace(const Request& request) {
  return names_a_file(request.source()) && !lesson_named(request) &&
         !runner::language_of(request.source());
}

std::string source_name(const Request& request) {
  return layout::printable(fs::path(request.source()).filename().string());
}

course::Recipe wishes_of(const Request& request) {
  if (request.dialects.size() > 1)
    throw std::runtime_error("--dialect is given twice only to diff");
  course::Recipe wishes = request.wishes;
  if (!request.dialects.empty()) wishes.options.dialect = request.dialects.front();
  return wishes;
}

course::Tour start_tour(const Request& request, std::string_view place) {
  const course::Recipe wishes = wishes_of(request);
  const bool is_file = names_a_file(request.source()) && !lesson_named(request);
  course::Tour tour = is_file ? open_file(request, wishes) : open_scene(request, wishes, place);
  course::Player& player = tour.player();
  pass_on(player.show().recording.warnings);
  if (request.at > player.trace().last()) {
    throw std::runtime_error(fmt::format("--at {}: {} has only {} steps", request.at,
                                         player.show().name, player.trace().last()));
  }
  tour.set_presenting(request.presents);
  if (request.quiz) tour.toggle_quiz();
  player.jump_to(request.at);
  if (!request.view.empty()) choose_picture(tour, request.view);
  return tour;
}

Request with_our_input(Request request) {
  fs::path& input = request.wishes.options.input;
  if (input.empty() && runner::language_of(request.source()) && isatty(STDIN_FILENO) == 0)
    input = "-";
  return request;
}

Request with_input_kept(Request request, const runner::WorkFolder& folder) {
  request = with_our_input(std::move(request));
  fs::path& input = request.wishes.options.input;
  if (input != "-") return request;
  input = folder.path() / "input";
  std::ofstream file(input, std::ios::binary);
  if (pollfd source{STDIN_FILENO, POLLIN, 0}; poll(&source, 1, 500) > 0) file << std::cin.rdbuf();
  return request;
}

const course::Show& show_that_ran(const course::Tour& tour) {
  const course::Show& show = tour.player().show();
  if (!show.has_run()) throw std::runtime_error(show.name + ": " + show.why_not_run());
  return show;
}

void pass_on(std::string_view compiler_output) {
  while (!compiler_output.empty()) {
    std::cerr << layout::printable_line(replay::take_line(compiler_output)) << '\n';
  }
}

}  // namespace lifeline::cli
