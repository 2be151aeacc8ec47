#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "course/lesson.hpp"

namespace lifeline::course {

/// A TOML value that knows its line. Asking for what it does not hold throws std::runtime_error
/// with that line.
class Settings {
 public:
  /// `origin` is the line on which `text` starts.
  static Settings parse(std::string_view text, const Origin& origin);

  [[nodiscard]] const Origin& origin() const { return origin_; }

  /// Refuses any other key, so that a misspelt one is not passed over.
  void allow(std::initializer_list<std::string_view> keys) const;

  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] const Settings& operator[](std::string_view key) const;
  [[nodiscard]] const std::vector<Settings>& items() const;

  /// A string, or an integer's digits.
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] std::string text_or(std::string_view key, const std::string& fallback) const;
  [[nodiscard]] std::size_t number_from(int least) const;

 private:
  enum class Kind : std::uint8_t { text, number, table, list, other };
  class Converter;

  void expect(Kind kind, std::string_view description) const;

  Kind kind_ = Kind::other;
  Origin origin_;
  std::string key_;
  std::string text_;
  std::vector<Settings> children_;
};

}  // namespace lifeline::course
