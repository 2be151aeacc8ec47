#include "replay/event.hpp"

#include <fmt/format.h>
#include <simdjson.h>

#include <algorithm>
#include <vector>

namespace lifeline::replay {
namespace {

/// One of 64 bits, which few of the format's keys share.
std::uint64_t mark_of(std::string_view key) {
  if (key.empty()) return 1;
  const std::size_t mix = key.size() * 7 + static_cast<unsigned char>(key.front()) * 3UL +
                          static_cast<unsigned char>(key.back());
  return std::uint64_t{1} << (mix % 64);
}

}  // namespace

struct Event::Json {
  struct Member {
    std::uint64_t mark;
    std::string_view key;
    simdjson::dom::element value;
  };

  simdjson::dom::parser parser;
  std::vector<Member> members;
  std::uint64_t marks = 0;  // Most keys that are asked for are missing, and this shows it at once.

  template <class T>
  [[nodiscard]] std::optional<T> get(std::string_view key, std::string_view expected) const {
    const std::uint64_t mark = mark_of(key);
    if ((marks & mark) == 0) return std::nullopt;
    for (const Member& member : members) {
      if (member.mark != mark || member.key != key) continue;
      if (T value{}; member.value.get(value) == simdjson::SUCCESS) return value;
      if (member.value.is_null()) break;
      throw Damage(fmt::format(R"("{}" must be {})", key, expected));
    }
    return std::nullopt;
  }
};

Event::Event() : json_(std::make_unique<Json>()) {}
Event::~Event() = default;

void Event::parse(std::string_view line) {
  json_->members.clear();
  json_->marks = 0;
  simdjson::dom::object object;
  switch (json_->parser.parse(line.data(), line.size()).get(object)) {
    case simdjson::SUCCESS: break;
    case simdjson::MEMALLOC: throw std::bad_alloc();
    case simdjson::UTF8_ERROR: throw NotUtf8();
    case simdjson::DEPTH_ERROR:
      throw Damage(fmt::format("this line nests its brackets deeper than the limit of {}",
                               simdjson::DEFAULT_MAX_DEPTH));
    default: throw Damage("this line is not one whole JSON object");
  }
  for (const auto [key, value] : object) {
    json_->marks |= json_->members.emplace_back(Json::Member{mark_of(key), key, value}).mark;
  }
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
