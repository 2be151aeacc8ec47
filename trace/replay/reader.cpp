#include "replay/reader.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "replay/builder.hpp"
#include "replay/event.hpp"
#include "replay/text_file.hpp"

namespace lifeline::replay {
namespace {

bool parses(Event& event, std::string_view line) {
  try {
    event.parse(line);
    return true;
  } catch (const Damage&) {
    return false;
  }
}

void check_header(Event& event, std::string_view line) {
  const auto version = parses(event, line) ? event.number("lifeline") : std::nullopt;
  if (!version || *version == 0) {
    throw Damage(R"(not a Lifeline trace: its first line must be {"lifeline":1})");
  }
  if (*version > record::kFormatVersion) {
    throw Damage(
        fmt::format("this trace has format {}, and this Lifeline reads format {}: "
                    "open it with a newer one",
                    *version, record::kFormatVersion));
  }
}

}  // namespace

std::string_view without_torn_tail(std::string_view text) {
  text = text.substr(0, text.find_last_not_of('\0') + 1);
  const std::size_t last_line = text.rfind('\n') + 1;
  Event event;
  return last_line == 0 || parses(event, text.substr(last_line)) ? text : text.substr(0, last_line);
}

Trace read_trace(std::string_view text, std::string_view name, const Progress& progress) {
  text = without_torn_tail(text);
  const std::size_t total = text.size();
  std::size_t next_report = 0;
  Builder builder;
  Event event;
  bool has_header = false;
  for (std::size_t number = 1; !text.empty(); ++number) {
    if (const std::size_t done = total - text.size(); progress && done >= next_report) {
      if (!progress(done, total)) throw Cancelled();
      next_report = done + (1U << 20U);
    }
    const std::string_view line = take_line(text);
    if (line.find_first_not_of(" \t\r") == std::string_view::npos) continue;
    try {
      if (has_header) {
        event.parse(line);
        builder.add(event);
      } else {
        check_header(event, line);
        has_header = true;
      }
    } catch (const Damage& damage) {
      throw std::runtime_error(fmt::format("{}:{}: {}", name, number, damage.what()));
    }
  }
  if (!has_header) throw std::runtime_error(fmt::format("{}: the file is empty", name));
  return std::move(builder).finish();
}

}  // namespace lifeline::replay
