#include "lifeline/record/event.hpp"

#include <atomic>
#include <charconv>

#include "lifeline/record/exceptions.hpp"
#include "lifeline/record/probe.hpp"
#include "lifeline/record/recorder.hpp"
#include "lifeline/record/sources.hpp"

namespace lifeline::record {
namespace {

std::uint64_t thread_number() {
  static std::atomic<std::uint64_t> next = 0;
  thread_local const std::uint64_t number = next++;
  return number;
}

}  // namespace

void claim_main_thread() { thread_number(); }

void Event::catch_up() {
  if (Probe* probe = attached_probe) probe->catch_up();
  catch_up_with_exceptions();
}

char* Event::put_number(char* out, std::uint64_t value) {
  return std::to_chars(out, out + kMostDigits, value).ptr;
}

Event& Event::at(Where where, std::string_view file_key, std::string_view line_key) {
  if (where.file == nullptr || where.line <= 0) return *this;
  const std::uint64_t file = source_number(where.file);
  if (file != 0) number(file_key, file);
  return number(line_key, static_cast<std::uint64_t>(where.line));
}

Event& Event::here(Where caller) {
  const Where seen = attached_probe != nullptr ? attached_probe->where() : Where{};
  return at(seen.line > 0 ? seen : caller);
}

void Event::write() {
  if (const std::uint64_t thread = thread_number(); thread != 0) number("thread", thread);
  line_.end_at(put(line_.room_for(1), "}"));
  append_line(line_.text());
}

}  // namespace lifeline::record
