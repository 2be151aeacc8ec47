#include "replay/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace lifeline::replay {
namespace {

using namespace std::string_view_literals;

/// Null for UTF-8. Without a byte-order mark, only a trace is known by its first letter.
const char* utf16_encoding_of(std::string_view start) {
  if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) return "UTF-16";
  if (start.starts_with("{\0\"\0"sv)) return "UTF-16LE";
  return start.starts_with("\0{\0\""sv) ? "UTF-16BE" : nullptr;
}

}  // namespace

TextFile::TextFile(std::filesystem::path path)
    : path_(std::move(path)), file_(path_, std::ios::binary) {
  if (!file_) fail(std::strerror(errno));
  std::error_code is_no_file;
  const std::uint64_t size = std::filesystem::file_size(path_, is_no_file);
  if (!is_no_file) size_ = size;
}

std::string_view TextFile::next_block() {
  const std::size_t kept = converter_ ? bytes_.size() : 0;
  // Most files are far smaller than a block.
  const std::size_t wanted = position_ == 0 ? kBlockBytes / 64 : kBlockBytes;
  bytes_.resize(file_.eof() ? kept : kept + wanted);
  if (file_.eof()) return {};
  const auto got = static_cast<std::size_t>(
      file_.read(&bytes_[kept], static_cast<std::streamsize>(wanted)).gcount());
  if (!file_ && !file_.eof()) fail(std::strerror(errno));
  bytes_.resize(kept + got);
  if (std::exchange(position_, position_ + got) == 0) {
    if (bytes_.starts_with("\xEF\xBB\xBF")) bytes_.erase(0, 3);
    if (const char* encoding = utf16_encoding_of(bytes_)) {
      iconv_t converter = iconv_open("UTF-8", encoding);
      if (reinterpret_cast<std::intptr_t>(converter) == -1)
        fail("it is not UTF-8; save it as that");
      converter_.reset(converter, iconv_close);
    }
  }
  return converter_ ? convert() : bytes_;
}

std::string_view TextFile::convert() {
  converted_.resize(bytes_.size() * 2);
  char* in = bytes_.data();
  char* out = converted_.data();
  std::size_t in_left = bytes_.size();
  std::size_t out_left = converted_.size();
  // EINVAL: the last letter is not whole, and stays for the next block.
  if (iconv(converter_.get(), &in, &in_left, &out, &out_left) == std::size_t(-1) &&
      errno != EINVAL) {
    fail("it starts as UTF-16 and then is not; save it as UTF-8");
  }
  bytes_.erase(0, bytes_.size() - in_left);
  return {converted_.data(), out};
}

void TextFile::fail(std::string_view cause) const {
  throw std::runtime_error(fmt::format("cannot read {}: {}", path_.string(), cause));
}

std::string read_text_file(const std::filesystem::path& path) {
  TextFile file(path);
  std::string text;
  for (std::string_view block = file.next_block(); !block.empty(); block = file.next_block()) {
    text += block;
  }
  return text;
}

std::string_view take_line(std::string_view& text) {
  std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  if (line.ends_with('\r')) line.remove_suffix(1);
  return line;
}

std::vector<std::string> split_lines(std::string_view text) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    lines.emplace_back(line);
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  }
  return lines;
}

}  // namespace lifeline::replay
