#include "fuzz/trials.hpp"

#include <doctest/doctest.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <map>
#include <sstream>

#include "runner/toolchain.hpp"

namespace lifeline::test {

void for_each_seed(std::uint64_t usual, const std::function<void(Mutator&)>& trial) {
  std::uint64_t first = 1;
  std::uint64_t last = usual;
  if (const char* seeds = std::getenv("LIFELINE_FUZZ_SEEDS")) {
    char dash = 0;
    REQUIRE_MESSAGE((std::istringstream(seeds) >> first >> dash >> last),
                    "write LIFELINE_FUZZ_SEEDS=FIRST-LAST");
  }
  for (std::uint64_t seed = first; seed <= last; ++seed) {
    CAPTURE(seed);
    keep_input("seed", std::to_string(seed));
    Mutator mutator(seed);
    alarm(60);
    trial(mutator);
    alarm(0);
  }
}

std::filesystem::path keep_input(const std::filesystem::path& name, const std::string& text) {
  static const std::filesystem::path kFolder = runner::cache_folder().parent_path() / "fuzz";
  std::filesystem::path file = kFolder / name;
  const bool is_new = !exists(file);
  if (is_new) create_directories(file.parent_path());
  // Truncating it to nothing would wait for the disk.
  std::ofstream(file, is_new ? std::ios::out : std::ios::in) << text;
  resize_file(file, text.size());
  return file;
}

const course::Catalog& built_in_lessons() {
  static const course::Catalog kLessons = course::load_catalog(runner::share_folder() / "lessons");
  return kLessons;
}

const course::Scene& any_scene(Mutator& dice) {
  return dice.one_of(dice.one_of(built_in_lessons()).scenes);
}

const runner::Recording& recording_of(const course::Scene& scene) {
  static std::map<const course::Scene*, runner::Recording> recordings;
  if (!recordings.contains(&scene)) {
    recordings.emplace(&scene,
                       runner::record({{scene.source}}, {.dialect = scene.dialect,
                                                         .events = 2000,
                                                         .folder = scene.source.parent_path(),
                                                         .throw_at = scene.throw_at}));
  }
  return recordings.at(&scene);
}

}  // namespace lifeline::test
