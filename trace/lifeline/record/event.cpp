#include "lifeline/record/event.hpp"

#include <array>
#include <atomic>
#include <charconv>

#include "lifeline/record/exceptions.hpp"
#include "lifeline/record/json_text.hpp"
#include "lifeline/record/keep_errno.hpp"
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

Event::Event(std::string_view kind) {
  if (Probe* probe = attached_probe) probe->catch_up();
  catch_up_with_exceptions();
  open(kind);
}

Event Event::late(std::string_view kind) {
  Event event;
  event.open(kind);
  return event;
}

void Event::open(std::string_view kind) {
  constexpr std::size_t kTypicalLength = 160;
  line_.reserve(kTypicalLength);
  line_.append(R"({"event":")").append(kind) += '"';
}

void Event::add_key(std::string_view key) { line_.append(",\"").append(key).append("\":"); }

Event& Event::text(std::string_view key, std::string_view value) {
  add_key(key);
  append_json_text(line_, value);
  return *this;
}

Event& Event::number(std::string_view key, std::uint64_t value) {
  add_key(key);
  std::array<char, 20> digits{};
  line_.append(digits.data(),
               std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr);
  return *this;
}

Event& Event::flag(std::string_view key) {
  add_key(key);
  line_ += "true";
  return *this;
}

Event& Event::at(Where where) {
  if (where.file == nullptr || where.line <= 0) return *this;
  const KeepErrno keep;
  const std::uint64_t file = source_number(where.file);
  if (file != 0) number("file", file);
  return number("line", static_cast<std::uint64_t>(where.line));
}

Event& Event::here(Where caller) {
  const Where seen = attached_probe != nullptr ? attached_probe->where() : Where{};
  return at(seen.line > 0 ? seen : caller);
}

void Event::write() {
  if (const std::uint64_t thread = thread_number(); thread != 0) number("thread", thread);
  line_ += '}';
  append_line(line_);
}

}  // namespace lifeline::record
