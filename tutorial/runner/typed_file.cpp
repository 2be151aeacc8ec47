#include "runner/typed_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <stdexcept>

#include "layout/text.hpp"
#include "replay/text_file.hpp"

namespace lifeline::runner {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

std::string first_bytes(const fs::path& file) {
  std::string bytes(4, '\0');
  std::ifstream stream(file, std::ios::binary);
  bytes.resize(static_cast<std::size_t>(stream.read(bytes.data(), std::ssize(bytes)).gcount()));
  return bytes;
}

/// Without reading it, since a pipe or a device may have no end.
void check_size(const fs::path& file) {
  std::error_code error;
  if (fs::is_other(file, error)) {
    throw std::runtime_error(
        fmt::format("cannot read {}: it is a pipe or a device", file.string()));
  }
  if (const auto size = fs::file_size(file, error); !error && size > kLargestTypedFile) {
    throw std::runtime_error(fmt::format("{} has {} bytes, and the limit is {} MB", file.string(),
                                         size, kLargestTypedFile >> 20U));
  }
}

}  // namespace

std::string read_typed_file(const fs::path& file) {
  check_size(file);
  const std::string saved = replay::read_text_file(file);
  std::string text;
  std::size_t number = 1;
  for (std::string_view rest = saved; !rest.empty(); ++number) {
    std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
    if (line.size() > kLongestTypedLine) {
      throw std::runtime_error(fmt::format("{}:{}: this line has {} bytes, and the limit is {}",
                                           file.string(), number, line.size(), kLongestTypedLine));
    }
    rest.remove_prefix(line.size());
    // Files that were joined have a mark at each seam.
    while (line.starts_with(kUtf8Mark)) line.remove_prefix(kUtf8Mark.size());
    text += line;
    if (rest.empty()) break;
    text += '\n';
    rest.remove_prefix(rest.starts_with("\r\n") ? 2 : 1);
  }
  return text;
}

std::string read_utf8_file(const fs::path& file) {
  std::string text = read_typed_file(file);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    const std::string_view wide = wide_encoding_of(file);
    throw std::runtime_error(
        fmt::format("{}:{}: this line has a zero byte, as text in {} has; save the file as UTF-8",
                    file.string(), std::ranges::count(text.substr(0, zero), '\n') + 1,
                    wide.empty() ? "UTF-16" : wide));
  }
  if (const std::size_t line = first_line_not_utf8(text); line != 0) {
    throw std::runtime_error(
        fmt::format("{}:{}: this line is not UTF-8; save the file as UTF-8", file.string(), line));
  }
  return text;
}

std::size_t first_line_not_utf8(std::string_view text) {
  for (std::size_t line = 1; !text.empty(); ++line) {
    if (!layout::is_utf8(replay::take_line(text))) return line;
  }
  return 0;
}

bool has_utf8_mark(const fs::path& file) { return first_bytes(file).starts_with(kUtf8Mark); }

std::string_view wide_encoding_of(const fs::path& file) {
  const std::string bytes = first_bytes(file);
  const auto zeros = std::ranges::count(bytes, '\0');
  if (bytes == "\xFF\xFE\0\0"sv || bytes == "\0\0\xFE\xFF"sv || zeros == 3) return "UTF-32";
  return bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") || zeros == 2 ? "UTF-16"
                                                                                      : "";
}

}  // namespace lifeline::runner
