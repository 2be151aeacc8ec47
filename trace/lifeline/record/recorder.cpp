#include "lifeline/record/recorder.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <memory>
#include <mutex>
#include <string>
#include <system_error>
#include <thread>

#if __has_include(<pthread.h>) && !defined(_WIN32)
#include <pthread.h>
#define LIFELINE_HAS_FORK
#endif

#include "lifeline/record/event.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/keep_errno.hpp"
#include "lifeline/record/no_cancellation.hpp"
#include "lifeline/record/probe.hpp"
#include "lifeline/record/system.hpp"
#include "lifeline/record/trace_file.hpp"
#include "lifeline/record/vocabulary.hpp"

namespace lifeline::record {
namespace {

struct Recorder {
  std::mutex mutex;
  std::string path;
  std::unique_ptr<TraceFile> file;
  std::error_code error;
  std::uint64_t events_left = std::numeric_limits<std::uint64_t>::max();
};

/// A thread's turn at the file.
class Turn {
 public:
  explicit Turn(Recorder& recorder) : lock_(recorder.mutex) { is_taken = true; }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() { is_taken = false; }

  /// By the calling thread.
  static inline constinit thread_local bool is_taken = false;

 private:
  std::lock_guard<std::mutex> lock_;
};

/// LIFELINE_MAX_EVENTS, if it is a number.
void read_event_limit(Recorder& recorder) {
  const std::string text = setting("LIFELINE_MAX_EVENTS");
  std::uint64_t limit = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), limit);
  if (error == std::errc() && end == text.data() + text.size()) recorder.events_left = limit;
}

/// With the lock held, so that no other thread adds to the trace, and with no exit handlers.
[[noreturn]] void stop_at_limit(Recorder& recorder) {
  constexpr std::string_view kLastLine = R"({"event":"exit","limit":"events"})";
  if (recorder.file->append(kLastLine)) recorder.file->end_with(kLastLine);
  recorder.file->trim();
  std::_Exit(EXIT_FAILURE);
}

/// The traced program carries on without a trace.
void give_up(const std::string& path, std::error_code error) {
  if (recorder_switch.exchange(Switch::off) == Switch::off) return;
  const NoCancellation no_cancellation;
  const std::string reason = error == std::errc::device_or_resource_busy
                                 ? "another program is recording to it"
                                 : error.message();
  std::fprintf(stderr, "lifeline: not recording: cannot write %s: %s\n", path.c_str(),
               reason.c_str());
}

/// The status is negative where the C library does not tell it.
void finish(int status) {
  if (!recording()) return;
  Event event("exit");
  if (status >= 0) event.number("status", static_cast<unsigned>(status));
  event.write();
  auto& recorder = immortal<Recorder>();
  const Turn turn(recorder);
  recorder.file->trim();
}

/// In a signal handler. The lock stays taken, so that no other thread adds to the trace.
void record_crash(int signal) {
  if (recorder_switch != Switch::on) return;
  const NoCancellation no_cancellation;
  auto& recorder = immortal<Recorder>();
  if (attached_probe != nullptr && !Turn::is_taken) attached_probe->note_signal();
  for (int tries = 0; !Turn::is_taken && !recorder.mutex.try_lock(); ++tries) {
    if (tries == 1000) return;  // The crash may have come just as this thread was letting go.
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  if (recorder.error) return;
  constexpr std::string_view kStart = R"({"event":"exit","signal":)";
  std::array<char, kStart.size() + 4> line{};
  char* end = std::ranges::copy(kStart, line.data()).out;
  end = std::to_chars(end, &line.back(), signal).ptr;
  *end++ = '}';
  recorder.file->end_with({line.data(), end});
}

void watch_process() {
  immortal<Recorder>().file->on_crash(record_crash);
  on_process_exit(finish);
#ifdef LIFELINE_HAS_FORK
  // A child shares the mapping but not the write position, so it would overwrite its parent.
  pthread_atfork(nullptr, nullptr, [] { recorder_switch = Switch::off; });
#endif
}

void open_trace() {
  const KeepErrno keep;
  const NoCancellation no_cancellation;
  const std::string path = kCompiledIn ? setting("LIFELINE_TRACE") : "";
  if (path.empty()) {
    recorder_switch = Switch::off;
    return;
  }
  auto& recorder = immortal<Recorder>();
  recorder.path = path;
  read_event_limit(recorder);
  std::error_code error;
  recorder.file = open_trace_file(path, error);
  if (!error)
    error = recorder.file->append("{\"lifeline\":" + std::to_string(kFormatVersion) + "}");
  if (error) {
    give_up(path, error);
    return;
  }
  watch_process();
  claim_main_thread();
  recorder_switch = Switch::on;
}

bool append_in_turn(Recorder& recorder, std::string_view line) {
  const Turn turn(recorder);
  if (recorder.error) return false;  // A shorter line might fit, and would hide the gap before it.
  // A program that ends by itself has not run into the limit, and throw points have their own.
  const bool counts =
      !line.starts_with(R"({"event":"exit")") && !line.starts_with(R"({"event":"point")");
  if (counts && recorder.events_left-- == 0) stop_at_limit(recorder);
  const std::error_code error = recorder.file->append(line);
  if (!error) return true;
  recorder.error = error;
  recorder.file->end_with(R"({"event":"exit","limit":"file"})");
  return false;
}

#ifdef __GNUC__
// Starting before the program's statics puts the exit event after their destructors.
[[gnu::constructor(101)]] void start_early() { start_recording(); }
#endif

}  // namespace

bool start_recording() noexcept {
  static std::once_flag once;
  std::call_once(once, open_trace);
  return recorder_switch == Switch::on;
}

void append_line(std::string_view line) noexcept {
  if (!recording()) return;
  const KeepErrno keep;
  auto& recorder = immortal<Recorder>();
  // Outside the turn: a thread that has locked stderr may be waiting to record its output.
  if (!append_in_turn(recorder, line)) give_up(recorder.path, recorder.error);
}

}  // namespace lifeline::record
