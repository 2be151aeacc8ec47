#include "lifeline/record/recorder.hpp"

#include <cstdio>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <string>
#include <system_error>

#if __has_include(<pthread.h>) && !defined(_WIN32)
#include <pthread.h>
#define LIFELINE_HAS_FORK
#endif

#include "lifeline/record/event.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/trace_file.hpp"
#include "lifeline/record/vocabulary.hpp"

namespace lifeline::record {
namespace {

struct Recorder {
  std::mutex mutex;
  std::unique_ptr<TraceFile> file;
};

/// The traced program carries on without a trace.
void give_up(const std::exception& error) {
  recorder_switch = Switch::off;
  std::fprintf(stderr, "lifeline: not recording: %s\n", error.what());
}

/// The status is negative where the C library does not tell it.
void finish(int status, void* /*unused*/) {
  if (!recording()) return;
  Event event("exit");
  if (status >= 0) event.number("status", static_cast<unsigned>(status) & 0xFFU);
  event.write();
  auto& recorder = immortal<Recorder>();
  const std::lock_guard lock(recorder.mutex);
  recorder.file->trim();
}

void watch_process() {
#ifdef __GLIBC__
  on_exit(finish, nullptr);
#else
  std::atexit([] { finish(-1, nullptr); });
#endif
#ifdef LIFELINE_HAS_FORK
  // A child shares the mapping but not the write position, so it would overwrite its parent.
  pthread_atfork(nullptr, nullptr, [] { recorder_switch = Switch::off; });
#endif
}

void open_trace() {
  const char* path = std::getenv("LIFELINE_TRACE");
  if (path == nullptr || *path == '\0') {
    recorder_switch = Switch::off;
    return;
  }
  try {
    auto& recorder = immortal<Recorder>();
    recorder.file = open_trace_file(path);
    recorder.file->append("{\"lifeline\":" + std::to_string(kFormatVersion) + "}");
    watch_process();
    claim_main_thread();
    recorder_switch = Switch::on;
  } catch (const std::exception& error) {
    give_up(error);
  }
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
  auto& recorder = immortal<Recorder>();
  if (!recording()) return;
  const std::lock_guard lock(recorder.mutex);
  try {
    recorder.file->append(line);
  } catch (const std::exception& error) {
    give_up(error);
  }
}

}  // namespace lifeline::record
