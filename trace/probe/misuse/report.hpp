// Records the event "misuse": once for each time that a line runs, and only counted after the first
// few times. All of it needs `lock_objects`, and a thread that has been located.
#pragma once

#include "probe/misuse/misuse.hpp"

namespace lifeline::probe {

/// Returns whether the access is wrong, whether or not that takes a new event.
bool report_if_wrong(const Access& access);

/// For a byte that a compiled function may be about to write. It is marked, and `confirm_writes`
/// reports the misuse if the mark is gone.
void report_if_written(const Access& access);
void confirm_writes();

/// For one that has been diagnosed in another way.
void report_misuse(const Misuse& misuse, const Access& access);

/// Records how often each misuse has happened, where the trace has too few steps to tell.
void record_repeats();

}  // namespace lifeline::probe
