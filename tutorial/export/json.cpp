#include "export/json.hpp"

#include <fmt/format.h>

namespace lifeline::exporting {

Json::Json(std::string_view text) : text_("\"") {
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') text_ += '\\';
    if (static_cast<unsigned char>(letter) >= ' ') {
      text_ += letter;
    } else {
      text_ += fmt::format("\\u{:04x}", static_cast<int>(letter));
    }
  }
  text_ += '"';
}

Json Json::object(std::initializer_list<Member> members) {
  Json json;
  json.text_ = "{";
  for (const char* comma = ""; const auto& [key, value] : members)
    json.text_.append(std::exchange(comma, ", "))
        .append(Json(key).text_ + ": ")
        .append(value.text_);
  json.text_ += '}';
  return json;
}

Json Json::array(const std::vector<Json>& items) {
  Json json;
  json.text_ = "[";
  for (const char* comma = ""; const Json& item : items)
    json.text_.append(std::exchange(comma, ", ")).append(item.text_);
  json.text_ += ']';
  return json;
}

Json Json::rows(const std::vector<Json>& items) {
  Json json;
  json.text_ = "[";
  for (const char* comma = "\n  "; const Json& item : items)
    json.text_.append(std::exchange(comma, ",\n  ")).append(item.text_);
  json.text_ += items.empty() ? "]" : "\n]";
  return json;
}

}  // namespace lifeline::exporting
