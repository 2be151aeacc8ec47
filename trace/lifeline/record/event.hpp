#pragma once

#include <cstdint>
#include <string_view>

#include "lifeline/record/json_text.hpp"
#include "lifeline/record/line.hpp"
#include "lifeline/record/where.hpp"

namespace lifeline::record {

/// One line of the trace, under construction. Make one only while `recording()`:
///
///     Event("throw").text("type", "Oops").here().write();
class Event {
 public:
  /// First records what has happened unseen on this thread since its last event: an exception
  /// that was thrown or caught, and whatever the probe notices.
  [[gnu::always_inline]] explicit Event(std::string_view kind) {
    catch_up();
    open(kind);
  }

  /// For the events of that catching up.
  [[gnu::always_inline]] static Event late(std::string_view kind) { return {kind, Late()}; }

  /// Keys are plain ASCII literals. These are inline so that copying one is a store or two.
  [[gnu::always_inline]] Event& text(std::string_view key, std::string_view value) {
    line_.end_at(put_json_text(add_key(key, longest_json_text(value)), value));
    return *this;
  }

  [[gnu::always_inline]] Event& number(std::string_view key, std::uint64_t value) {
    line_.end_at(put_number(add_key(key, kMostDigits), value));
    return *this;
  }

  [[gnu::always_inline]] Event& flag(std::string_view key) {
    line_.end_at(put(add_key(key, 4), "true"));
    return *this;
  }

  /// Adds a source line, if `where` has one.
  Event& at(Where where) { return at(where, "file", "line"); }
  Event& at(Where where, std::string_view file_key, std::string_view line_key);

  /// Adds the user's line that is running: the probe's answer if it has one, or else `caller`.
  Event& here(Where caller = {});

  void write();

 private:
  struct Late {};
  static constexpr std::size_t kMostDigits = 20;

  [[gnu::always_inline]] Event(std::string_view kind, Late /*tag*/) { open(kind); }

  static void catch_up();
  static char* put_number(char* out, std::uint64_t value);

  [[gnu::always_inline]] void open(std::string_view kind) {
    constexpr std::string_view kStart = R"({"event":")";
    line_.end_at(
        put(put(put(line_.room_for(kStart.size() + kind.size() + 1), kStart), kind), "\""));
  }

  /// Returns where a value of up to `size` bytes goes.
  [[gnu::always_inline]] char* add_key(std::string_view key, std::size_t size) {
    return put(put(put(line_.room_for(key.size() + 4 + size), ",\""), key), "\":");
  }

  Line line_;
};

/// Makes the calling thread the one whose events carry no thread number.
void claim_main_thread();

}  // namespace lifeline::record
