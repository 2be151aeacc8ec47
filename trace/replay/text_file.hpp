#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace lifeline::replay {

/// A file's content, a block at a time and without a byte-order mark. UTF-16 is
/// converted to UTF-8. Throws std::runtime_error with the path and the cause.
class TextFile {
 public:
  static constexpr std::size_t kBlockBytes = std::size_t{1} << 20U;

  explicit TextFile(std::filesystem::path path);

  /// Empty at the end. It lasts until the next call.
  std::string_view next_block();

  /// In the file's own bytes. The size of a pipe is zero.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] std::uint64_t position() const { return position_; }

 private:
  std::string_view convert();
  [[noreturn]] void fail(std::string_view cause) const;

  std::filesystem::path path_;
  std::ifstream file_;
  std::uint64_t size_ = 0;
  std::uint64_t position_ = 0;
  std::string bytes_;
  std::shared_ptr<void> converter_;  // Of iconv; null for UTF-8.
  std::string converted_;
};

/// All the blocks of a TextFile.
std::string read_text_file(const std::filesystem::path& path);

/// Takes the first line off `text` and returns it without its LF or CRLF.
std::string_view take_line(std::string_view& text);

/// As compilers count them, for which a lone CR ends a line too.
std::vector<std::string> split_lines(std::string_view text);

}  // namespace lifeline::replay
