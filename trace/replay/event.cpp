#include "replay/event.hpp"

#include <fmt/core.h>
#include <simdjson.h>

namespace lifeline::replay {

struct Event::Json {
  simdjson::dom::parser parser;
  simdjson::dom::object object;

  template <class T>
  [[nodiscard]] std::optional<T> get(std::string_view key, std::string_view expected) const {
    simdjson::dom::element element;
    if (object[key].get(element) != simdjson::SUCCESS || element.is_null()) return std::nullopt;
    T value{};
    if (element.get(value) != simdjson::SUCCESS) {
      throw Damage(fmt::format(R"("{}" must be {})", key, expected));
    }
    return value;
  }
};

Event::Event() : json_(std::make_unique<Json>()) {}
Event::~Event() = default;

void Event::parse(std::string_view line) {
  const auto error = json_->parser.parse(line.data(), line.size()).get(json_->object);
  if (error == simdjson::UTF8_ERROR) throw Damage("this line is not UTF-8");
  if (error != simdjson::SUCCESS) throw Damage("this line is not one whole JSON object");
}

std::string_view Event::text(std::string_view key) const {
  return json_->get<std::string_view>(key, "text in quotes").value_or("");
}

std::optional<std::uint64_t> Event::number(std::string_view key) const {
  return json_->get<std::uint64_t>(key, "a whole number, zero or more");
}

std::uint64_t Event::required_number(std::string_view key) const {
  if (const auto value = number(key)) return *value;
  throw Damage(fmt::format(R"("{}" without "{}")", text("event"), key));
}

std::uint32_t Event::small_number(std::string_view key) const {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(number(key).value_or(0), UINT32_MAX));
}

bool Event::flag(std::string_view key) const {
  return json_->get<bool>(key, "true or false").value_or(false);
}

}  // namespace lifeline::replay
