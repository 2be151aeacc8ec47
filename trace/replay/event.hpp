#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string_view>

namespace lifeline::replay {

/// Something wrong with one line of a trace. The reader adds the file and the line.
class Damage : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class NotUtf8 : public Damage {
 public:
  NotUtf8() : Damage("this line is not UTF-8; save the trace as UTF-8") {}
};

/// The keys of one line of a trace. Asking for a key that holds another type throws Damage; a
/// missing key, or a null, gives an empty result. Texts last until the next `parse`.
class Event {
 public:
  Event();
  Event(const Event&) = delete;
  Event& operator=(const Event&) = delete;
  ~Event();

  /// Throws Damage unless `line` is a JSON object.
  void parse(std::string_view line);

  [[nodiscard]] std::string_view text(std::string_view key) const;
  [[nodiscard]] std::optional<std::uint64_t> number(std::string_view key) const;
  [[nodiscard]] std::uint64_t required_number(std::string_view key) const;

  /// Zero if it is missing, and at most what fits.
  [[nodiscard]] std::uint32_t small_number(std::string_view key) const;

  [[nodiscard]] bool flag(std::string_view key) const;

 private:
  struct Json;
  std::unique_ptr<Json> json_;
};

}  // namespace lifeline::replay
