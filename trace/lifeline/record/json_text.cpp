#include "lifeline/record/json_text.hpp"

#include <cstdint>
#include <cstring>

#include "lifeline/record/line.hpp"

namespace lifeline::record {
namespace {

unsigned byte_at(std::string_view text, std::size_t index) {
  return static_cast<unsigned char>(text[index]);
}

bool is_continuation(unsigned byte) { return (byte & 0xC0U) == 0x80U; }

/// How long a sequence that starts with `lead` is; 0 if none starts so.
std::size_t announced_length(unsigned lead) {
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  if (lead < 0xE0) return 2;
  return lead < 0xF0 ? 3 : 4;
}

/// The length of the multi-byte character at the start of `text`; 0 if it is malformed.
std::size_t character_length(std::string_view text) {
  const unsigned lead = byte_at(text, 0);
  const std::size_t length = announced_length(lead);
  if (length == 0 || length > text.size()) return 0;
  for (std::size_t i = 1; i < length; ++i) {
    if (!is_continuation(byte_at(text, i))) return 0;
  }
  const unsigned second = byte_at(text, 1);
  const bool overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
  const bool no_character = (lead == 0xED && second > 0x9F) || (lead == 0xF4 && second > 0x8F);
  return overlong || no_character ? 0 : length;
}

char* put_escape(char* out, unsigned byte) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  switch (byte) {
    case '"': return put(out, "\\\"");
    case '\\': return put(out, "\\\\");
    case '\n': return put(out, "\\n");
    case '\t': return put(out, "\\t");
    default:
      if (byte >= 0x80) return put(out, "\\ufffd");
      out = put(out, "\\u00");
      *out++ = kDigits[byte / 16];
      *out++ = kDigits[byte % 16];
      return out;
  }
}

/// Whether all the bytes of a word stand for themselves: none is a control character, a quote, a
/// backslash, or past the last letter of ASCII. Each such byte sets a top bit in one of the terms.
template <class Word>
bool is_plain(Word word) {
  constexpr std::uint64_t kOnes = 0x0101'0101'0101'0101U;
  const std::uint64_t marks = word | (word + kOnes) | (word - kOnes * ' ') |
                              ((word ^ (kOnes * '"')) - kOnes) | ((word ^ (kOnes * '\\')) - kOnes);
  return static_cast<Word>(marks & (kOnes * 0x80)) == 0;
}

/// Copies text of at least one word, a word at a time, and says whether that was all it needed.
template <class Word>
bool copy_if_plain(char* out, std::string_view text) {
  const auto copy = [&](std::size_t at) {
    Word word = 0;
    std::memcpy(&word, text.data() + at, sizeof word);
    std::memcpy(out + at, &word, sizeof word);
    return is_plain(word);
  };
  const std::size_t last = text.size() - sizeof(Word);  // It may overlap the one before.
  for (std::size_t at = 0; at < last; at += sizeof(Word)) {
    if (!copy(at)) return false;
  }
  return copy(last);
}

[[gnu::noinline]] char* put_escaped(char* out, std::string_view text) {
  for (std::size_t i = 0; i < text.size();) {
    const auto byte = static_cast<std::uint8_t>(text[i]);
    if (is_plain(byte)) {
      *out++ = text[i++];
    } else if (const std::size_t length = byte >= 0x80 ? character_length(text.substr(i)) : 0) {
      out = put(out, text.substr(i, length));
      i += length;
    } else {
      out = put_escape(out, byte);
      ++i;
    }
  }
  return out;
}

}  // namespace

char* put_json_text(char* out, std::string_view text) {
  *out++ = '"';
  const bool is_copied = text.size() >= 8
                             ? copy_if_plain<std::uint64_t>(out, text)
                             : text.size() >= 4 && copy_if_plain<std::uint32_t>(out, text);
  out = is_copied ? out + text.size() : put_escaped(out, text);
  *out++ = '"';
  return out;
}

std::size_t whole_characters(std::string_view text) {
  for (std::size_t back = 1; back <= 3 && back <= text.size(); ++back) {
    const unsigned byte = byte_at(text, text.size() - back);
    if (is_continuation(byte)) continue;
    return announced_length(byte) > back ? text.size() - back : text.size();
  }
  return text.size();
}

}  // namespace lifeline::record
