#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "course/catalog.hpp"
#include "fuzz/mutator.hpp"
#include "runner/recording.hpp"

namespace lifeline::test {

/// Runs `trial` with the seeds from 1 to `usual`, or with those of LIFELINE_FUZZ_SEEDS=FIRST-LAST,
/// until one fails. A trial that takes a minute ends the process.
void for_each_seed(std::uint64_t usual, const std::function<void(Mutator&)>& trial);

/// Saves a trial's input under tests/cache/fuzz in the build, where it outlasts a crash. Returns
/// its path.
std::filesystem::path keep_input(const std::filesystem::path& name, const std::string& text);

const course::Catalog& built_in_lessons();
const course::Scene& any_scene(Mutator& dice);

/// Each scene is run once.
const runner::Recording& recording_of(const course::Scene& scene);

}  // namespace lifeline::test
