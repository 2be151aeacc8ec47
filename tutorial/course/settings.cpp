#include "course/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>

namespace lifeline::course {
namespace {

// The parser recurses once for each part of a dotted key, so the size bounds its depth too.
constexpr std::size_t kLargestBlock = 20'000;
constexpr std::size_t kDeepestValue = 10;

}  // namespace

class Settings::Converter {
 public:
  explicit Converter(Origin start) : start_(std::move(start)) {}

  [[nodiscard]] Origin origin_of(const toml::source_region& region) const {
    return {start_.file, start_.line + std::max<std::size_t>(region.begin.line, 1) - 1};
  }

  [[nodiscard]] Settings convert(const toml::node& node, std::string_view key,
                                 std::size_t depth) const {
    Settings settings;
    settings.origin_ = origin_of(node.source());
    if (depth > kDeepestValue)
      settings.origin_.fail(
          fmt::format("tables and lists are nested more than {} deep", kDeepestValue));
    settings.key_ = key;
    if (const auto* text = node.as_string()) {
      settings.kind_ = Kind::text;
      settings.text_ = text->get();
    } else if (const auto* number = node.as_integer()) {
      settings.kind_ = Kind::number;
      settings.text_ = std::to_string(number->get());
    } else if (const auto* table = node.as_table()) {
      settings.kind_ = Kind::table;
      for (const auto& [name, child] : *table)
        settings.children_.push_back(convert(child, name, depth + 1));
    } else if (const auto* list = node.as_array()) {
      settings.kind_ = Kind::list;
      for (const toml::node& child : *list)
        settings.children_.push_back(convert(child, key, depth + 1));
    }
    return settings;
  }

 private:
  Origin start_;
};

Settings Settings::parse(std::string_view text, const Origin& origin) {
  if (text.size() > kLargestBlock) {
    origin.fail(
        fmt::format("this block has {} bytes, and the limit is {}: is its closing ``` missing?",
                    text.size(), kLargestBlock));
  }
  const Converter converter(origin);
  try {
    return converter.convert(toml::parse(text), {}, 0);
  } catch (const toml::parse_error& error) {
    converter.origin_of(error.source()).fail(error.description());
  }
}

void Settings::allow(std::initializer_list<std::string_view> keys) const {
  expect(Kind::table, "a table, like { step = \"throw\" }");
  Mistakes mistakes;
  for (const Settings& child : children_) {
    if (std::ranges::find(keys, child.key_) != keys.end()) continue;
    mistakes.attempt([&] {
      child.origin_.fail(
          fmt::format("unknown key \"{}\"; here it can be {}", child.key_, fmt::join(keys, ", ")));
    });
  }
  mistakes.raise();
}

bool Settings::has(std::string_view key) const {
  return std::ranges::find(children_, key, &Settings::key_) != children_.end();
}

const Settings& Settings::operator[](std::string_view key) const {
  const auto child = std::ranges::find(children_, key, &Settings::key_);
  if (child == children_.end()) origin_.fail(fmt::format("\"{}\" is missing", key));
  return *child;
}

const std::vector<Settings>& Settings::items() const {
  expect(Kind::list,
         fmt::format(R"(a list: ["a", "b"], or items that each start with [[{}]])", key_));
  return children_;
}

const std::string& Settings::text() const {
  if (kind_ != Kind::number) expect(Kind::text, "text in quotes");
  return text_;
}

std::string Settings::text_or(std::string_view key, const std::string& fallback) const {
  return has(key) ? (*this)[key].text() : fallback;
}

std::size_t Settings::number_from(int least) const {
  if (kind_ != Kind::number || std::stoll(text_) < least) {
    origin_.fail(fmt::format("\"{}\" must be a number from {} up", key_, least));
  }
  return std::stoull(text_);
}

void Settings::expect(Kind kind, std::string_view description) const {
  if (kind_ != kind) origin_.fail(fmt::format("\"{}\" must be {}", key_, description));
}

}  // namespace lifeline::course
