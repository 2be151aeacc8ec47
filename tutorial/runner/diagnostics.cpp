#include "runner/diagnostics.hpp"

#include <charconv>
#include <optional>
#include <utility>

#include "replay/text_file.hpp"

namespace lifeline::runner {
namespace {

constexpr std::size_t kMissing = std::string_view::npos;

/// From "dir/NAME:12:5:" or "NAME(12,5)"; zero if the text has neither.
std::uint32_t line_of(std::string_view text, const std::string& name) {
  for (std::size_t at = text.find(name); at != kMissing; at = text.find(name, at + 1)) {
    const std::string_view rest = text.substr(at + name.size());
    std::uint32_t line = 0;
    if ((at == 0 || text[at - 1] == '/') && (rest.starts_with(':') || rest.starts_with('('))) {
      std::from_chars(rest.data() + 1, rest.data() + rest.size(), line);
    }
    if (line != 0) return line;
  }
  return 0;
}

std::optional<std::string_view> error_message(std::string_view text) {
  if (text.starts_with(' ') || text.find("errors compiling module") != kMissing)
    return std::nullopt;
  if (const std::size_t at = text.find("undefined reference"); at != kMissing)
    return text.substr(at);
  for (const std::string_view mark : {": error: ", ": fatal error: ", ") Error: ", ") Fatal: "}) {
    if (const std::size_t at = text.find(mark); at != kMissing)
      return text.substr(at + mark.size());
  }
  return std::nullopt;
}

}  // namespace

std::vector<Diagnostic> errors_in(std::string_view output, const std::filesystem::path& source) {
  std::vector<Diagnostic> errors;
  std::string_view first_line = output;
  std::uint32_t reached = 0;  // By "In file included from" and "required from here".
  while (!output.empty()) {
    const std::string_view text = replay::take_line(output);
    if (const std::uint32_t line = line_of(text, source.filename()); line != 0) reached = line;
    const auto message = text.starts_with("collect2") ? std::nullopt : error_message(text);
    if (message) errors.push_back({reached, std::string(*message)});
  }
  if (errors.empty()) errors.push_back({0, std::string(replay::take_line(first_line))});
  return errors;
}

std::set<std::filesystem::path> files_with_errors(std::string_view output) {
  std::set<std::filesystem::path> files;
  while (!output.empty()) {
    const std::string_view text = replay::take_line(output);
    const auto message = error_message(text);
    if (!message) continue;
    // What comes before the message is "NAME:12:5: error: " or "NAME(12,5) Error: ".
    std::string_view place = text.substr(0, text.size() - message->size());
    place = place.substr(0, place.find_last_of("0123456789"));
    files.emplace(place.substr(0, place.find_last_not_of("0123456789:,(") + 1));
  }
  return files;
}

std::vector<std::filesystem::path> files_in_make_rule(std::string_view rule) {
  std::vector<std::filesystem::path> files;
  std::string name;
  for (std::size_t i = rule.find(':') + 1; i < rule.size(); ++i) {
    const std::string_view pair = rule.substr(i, 2);
    if (pair == "\\ " || pair == "\\\t" || pair == "\\#" || pair == "$$") {
      name += rule[++i];
    } else if (rule[i] != ' ' && rule[i] != '\n' && pair != "\\\n") {
      name += rule[i];
    } else if (!name.empty()) {
      files.emplace_back(std::exchange(name, {}));
    }
  }
  return files;
}

std::vector<std::filesystem::path> files_found_by_fpc(std::string_view output) {
  constexpr std::string_view kBefore = "Searching file ";
  constexpr std::string_view kAfter = "... found";
  std::vector<std::filesystem::path> files;
  while (!output.empty()) {
    const std::string_view text = replay::take_line(output);
    if (const std::size_t at = text.find(kBefore); at != kMissing && text.ends_with(kAfter)) {
      files.emplace_back(text.substr(0, text.size() - kAfter.size()).substr(at + kBefore.size()));
    }
  }
  return files;
}

}  // namespace lifeline::runner
