#include "cli/request.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <stdexcept>

namespace lifeline::cli {
namespace {

namespace fs = std::filesystem;

course::Tour open_source(const Request& request) {
  course::Catalog catalog = built_in_lessons();
  const fs::path file = request.source;
  if (file.empty()) return {std::move(catalog), request.run, course::Bookmark{}};
  for (const char* extension : {".cpp", ".cc", ".cxx", ".pas", ".pp"}) {
    if (!has_extension(file, extension)) continue;
    throw std::runtime_error(fmt::format(
        "{} is a program, and this version does not compile programs. Build it with the library, "
        "run it with LIFELINE_TRACE=FILE.jsonl, and open that file.",
        request.source));
  }
  // A lesson's name has no dot and is not absolute, so no file can hide a lesson.
  if (!file.has_extension() && !file.is_absolute() && !request.source.starts_with('.')) {
    const course::Bookmark start = course::find_scene(catalog, request.source);
    return {std::move(catalog), request.run, start};
  }
  if (!request.run.dialect.empty()) {
    throw std::runtime_error("--dialect is for a scene: a trace file has already been run");
  }
  return {std::move(catalog), request.run, file};
}

}  // namespace

fs::path share_folder() {
  return fs::read_symlink("/proc/self/exe").parent_path() / "share/lifeline";
}

course::Catalog built_in_lessons() { return course::load_catalog(share_folder() / "lessons"); }

course::Tour start_tour(const Request& request) {
  course::Tour tour = open_source(request);
  course::Player& player = tour.player();
  if (request.at > player.trace().last()) {
    throw std::runtime_error(fmt::format("--at {}: {} has only {} steps", request.at,
                                         player.show().name, player.trace().last()));
  }
  player.jump_to(request.at);
  return tour;
}

bool has_extension(const fs::path& file, std::string_view extension) {
  return std::ranges::equal(file.extension().string(), extension,
                            [](unsigned char a, char b) { return std::tolower(a) == b; });
}

}  // namespace lifeline::cli
