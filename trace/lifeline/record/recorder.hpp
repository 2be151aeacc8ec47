// The switch that all recording is behind.
//
// LIFELINE_TRACE=FILE in the environment turns recording on. Defining LIFELINE_NO_RECORDING for
// the whole program removes it: every `if (recording())` is then dead code. With
// LIFELINE_MAX_EVENTS=N, the program is ended when it is about to record more than N events.
#pragma once

#include <atomic>
#include <cstdint>
#include <string_view>

namespace lifeline::record {

#ifdef LIFELINE_NO_RECORDING
inline constexpr bool kCompiledIn = false;
#else
inline constexpr bool kCompiledIn = true;
#endif

enum class Switch : std::uint8_t { undecided, off, on };
inline constinit std::atomic<Switch> recorder_switch = Switch::undecided;

/// Reads the environment, once, and opens the trace it names. Returns whether recording is on.
bool start_recording() noexcept;

/// Whether events are being written. Safe to call before `main` and from any thread.
[[gnu::always_inline]] inline bool recording() noexcept {
  if constexpr (kCompiledIn) {
    const Switch state = recorder_switch.load(std::memory_order_acquire);
    return state != Switch::off && (state == Switch::on || start_recording());
  } else {
    return false;
  }
}

/// Adds one whole line to the trace. Lines from different threads never mix.
void append_line(std::string_view line) noexcept;

}  // namespace lifeline::record
