#pragma once

#include "fuzz/mutator.hpp"
#include "replay/trace.hpp"

namespace lifeline::test {

/// Lays out, prints and exports a trace, and requires what the views rely on: nothing throws, texts
/// are printable, and steps and sizes are in range. The costly views are tried at a few steps.
void show_every_way(replay::Trace trace, const replay::Trace& other, Mutator& dice);

}  // namespace lifeline::test
