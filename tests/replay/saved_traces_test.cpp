// Traces as editors and shells save them, and as a kill or a full disk leaves them.
#include <doctest/doctest.h>

#include <algorithm>
#include <string>

#include "replay/reader.hpp"
#include "replay/text_file.hpp"
#include "support/scratch.hpp"

namespace lifeline::replay {
namespace {

// The compiler encodes the same text in three ways.
#define SAVED_HEADER "{\"lifeline\":1}"
#define SAVED_TEXT "Zoë 犬 🐕"
#define SAVED_EVENT R"({"event":"output","text":")" SAVED_TEXT R"(\n"})"

template <class Letter>
std::basic_string<Letter> saved_lines(const Letter* header, const Letter* event, const Letter* end,
                                      std::size_t events) {
  std::basic_string<Letter> text = header;
  for (std::size_t i = 0; i < events; ++i) text.append(end).append(event);
  return text;
}

template <class Letter>
std::string bytes_of(const std::basic_string<Letter>& text, bool is_big_endian) {
  std::string bytes;
  for (const Letter letter : text) {
    for (std::size_t i = 0; i < sizeof(Letter); ++i) {
      bytes += static_cast<char>(letter >> 8 * (is_big_endian ? sizeof(Letter) - 1 - i : i));
    }
  }
  return bytes;
}

Trace read_saved(const std::string& bytes) {
  static const test::Scratch scratch;
  return read_trace_file(scratch.write("saved.jsonl", bytes));
}

std::size_t whole_outputs(const Trace& trace) {
  return static_cast<std::size_t>(
      std::ranges::count(trace.outputs, SAVED_TEXT "\n", &Output::text));
}

TEST_CASE("a trace reads the same with any mark, line end and UTF-16, wherever a block ends") {
  constexpr std::size_t kEvents = 30'000;  // More than one block.
  const auto utf8 = [](const char* end) {
    return saved_lines(SAVED_HEADER, SAVED_EVENT, end, kEvents);
  };
  const std::u16string utf16 = saved_lines(u"" SAVED_HEADER, u"" SAVED_EVENT, u"\r\n", kEvents);
  for (const std::string& bytes :
       {utf8("\n"), "\xEF\xBB\xBF" + utf8("\r\n") + "\r\n", "\n \n" + utf8(" \n\t\n") + "\n\n",
        bytes_of(u"\uFEFF" + utf16, false), bytes_of(u"\uFEFF" + utf16, true),
        bytes_of(utf16, false), bytes_of(utf16, true)}) {
    CHECK(whole_outputs(read_saved(bytes)) == kEvents);
  }
}

TEST_CASE("a letter of UTF-16 that straddles two blocks stays whole") {
  std::u16string text = u"\uFEFF";
  std::string expected;
  while (text.size() < TextFile::kBlockBytes) {
    text += u"🐕";
    expected += "🐕";
  }
  const test::Scratch scratch;
  CHECK((read_text_file(scratch.write("dogs", bytes_of(text, false))) == expected));
}

TEST_CASE("a trace that was saved in a way that cannot be read is refused with the cause") {
  using doctest::Contains;
  const std::string windows_1252 = SAVED_HEADER "\n{\"event\":\"output\",\"text\":\"Zo\xEB\"}";
  CHECK_THROWS_WITH(read_saved(windows_1252 + "\n"), Contains(":2: this line is not UTF-8"));
  CHECK_THROWS_WITH(read_saved(windows_1252), Contains(":2: this line is not UTF-8"));
  CHECK_THROWS_WITH(read_saved(saved_lines(SAVED_HEADER, SAVED_EVENT, "\r", 2)),
                    Contains("lone CR"));
  CHECK_THROWS_WITH(read_saved("\x1F\x8B\x08"), Contains("compressed"));
  const std::u32string utf32 = saved_lines(U"\uFEFF" SAVED_HEADER, U"" SAVED_EVENT, U"\n", 2);
  CHECK_THROWS_WITH(read_saved(bytes_of(utf32, false)), Contains("UTF-32"));
  CHECK_THROWS_WITH(read_saved(bytes_of(utf32, true)), Contains("UTF-32"));
}

TEST_CASE("a file cut at any byte, even inside a letter, opens with its whole lines") {
  const std::string utf8 = saved_lines(SAVED_HEADER, SAVED_EVENT, "\n", 3);
  const std::string utf16 =
      bytes_of(saved_lines(u"\uFEFF" SAVED_HEADER, u"" SAVED_EVENT, u"\r\n", 3), true);
  for (const std::string& bytes : {utf8, utf16}) {
    for (std::size_t length = 0; length <= bytes.size(); ++length) {
      CAPTURE(length);
      const std::string cut = bytes.substr(0, length);
      if (const auto lines = static_cast<std::size_t>(std::ranges::count(cut, '}')); lines == 0) {
        CHECK_THROWS_AS(read_saved(cut), std::runtime_error);
      } else {
        CHECK(whole_outputs(read_saved(cut)) == lines - 1);
      }
    }
  }
}

}  // namespace
}  // namespace lifeline::replay
