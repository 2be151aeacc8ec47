#include "lifeline/record/json_text.hpp"

#include <array>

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

/// The bytes that stand for themselves.
constexpr std::array<bool, 256> kIsPlain = [] {
  std::array<bool, 256> table{};
  for (unsigned byte = 0x20; byte < 0x7F; ++byte) table[byte] = byte != '"' && byte != '\\';
  return table;
}();

}  // namespace

char* put_json_text(char* out, std::string_view text) {
  *out++ = '"';
  for (std::size_t i = 0; i < text.size();) {
    const unsigned byte = byte_at(text, i);
    if (kIsPlain[byte]) [[likely]] {
      *out++ = text[i++];
    } else if (const std::size_t length = byte >= 0x80 ? character_length(text.substr(i)) : 0) {
      out = put(out, text.substr(i, length));
      i += length;
    } else {
      out = put_escape(out, byte);
      ++i;
    }
  }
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
