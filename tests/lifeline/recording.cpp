#include "recording.hpp"

#include <doctest/doctest.h>
#include <simdjson.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace lifeline::test {
namespace {

Event parse_event(simdjson::dom::parser& parser, const std::string& line) {
  simdjson::dom::object object;
  if (parser.parse(line).get(object) != simdjson::SUCCESS) {
    throw std::runtime_error("not a JSON object: " + line);
  }
  Event event;
  for (const auto [key, value] : object) {
    const std::string text =
        value.is_string() ? std::string(value.get_string().value()) : simdjson::minify(value);
    if (!event.values.emplace(key, text).second) throw std::runtime_error("a key twice: " + line);
  }
  return event;
}

}  // namespace

std::string Event::operator[](std::string_view key) const {
  const auto entry = values.find(key);
  return entry != values.end() ? entry->second : "";
}

Events parse_trace(std::string_view text) {
  constexpr std::string_view kHeader = "{\"lifeline\":1}\n";
  if (!text.starts_with(kHeader)) throw std::runtime_error("the trace has no header");
  text = text.substr(0, text.find_last_not_of('\0') + 1);
  if (!text.ends_with('\n')) throw std::runtime_error("the trace's last line is not whole");
  simdjson::dom::parser parser;
  Events events;
  for (const std::string& line : lines_of(text.substr(kHeader.size()))) {
    events.push_back(parse_event(parser, line));
  }
  return events;
}

Recording run_recorded(Command command) {
  const Scratch scratch;
  command.environment.push_back("LIFELINE_TRACE=" + scratch.path("trace.jsonl"));
  return {run(command), parse_trace(read_file(scratch.path("trace.jsonl")))};
}

std::string outline(const Events& events, std::initializer_list<std::string_view> kinds,
                    std::initializer_list<std::string_view> keys) {
  std::string text;
  for (const Event& event : events) {
    if (std::ranges::find(kinds, event["event"]) == kinds.end()) continue;
    text += event["event"];
    for (const std::string_view key : keys) {
      const std::string value = event[key];
      if (!value.empty()) text.append(" ").append(value == "true" && key != "value" ? key : value);
    }
    text += '\n';
  }
  return text;
}

Events having(const Events& events, std::string_view key, std::string_view value) {
  Events found;
  std::ranges::copy_if(events, std::back_inserter(found),
                       [&](const Event& event) { return event[key] == value; });
  return found;
}

Lines lines_of(std::string_view text) {
  Lines lines;
  std::istringstream stream{std::string(text)};
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::string line_with(const std::string& path, std::string_view part) {
  const Lines lines = lines_of(read_file(path));
  const auto matches = [part](const std::string& line) { return contains(line, part); };
  if (std::ranges::count_if(lines, matches) != 1) {
    throw std::runtime_error(path + " does not have exactly one line with " + std::string(part));
  }
  return std::to_string(std::ranges::find_if(lines, matches) - lines.begin() + 1);
}

bool available(const std::string& tool, const std::string& version_option) {
  if (run({{tool, version_option}}).status == 0) return true;
  if (std::getenv("CI") != nullptr) FAIL(tool, " is not installed, and CI must run every test");
  std::cout << "SKIPPED: " << tool << " is not installed\n";
  return false;
}

}  // namespace lifeline::test
