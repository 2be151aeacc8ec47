// The one way in which the command writes JSON.
#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace lifeline::exporting {

/// A value, kept as its text. The constructors are implicit so that an object reads as JSON does:
/// `Json::object({{"line", 9}, {"kind", "leak"}})`.
class Json {
 public:
  using Member = std::pair<std::string_view, Json>;

  Json(std::nullptr_t) : text_("null") {}
  Json(bool value) : text_(value ? "true" : "false") {}
  Json(std::integral auto value) : text_(std::to_string(value)) {}

  /// The text must be UTF-8.
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}

  static Json object(std::initializer_list<Member> members);
  static Json array(const std::vector<Json>& items);

  /// An array with each item on a line of its own.
  static Json rows(const std::vector<Json>& items);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  Json() = default;

  std::string text_;
};

}  // namespace lifeline::exporting
