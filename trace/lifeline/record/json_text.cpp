#include "lifeline/record/json_text.hpp"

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

void append_escape(std::string& out, unsigned byte) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  switch (byte) {
    case '"': out += "\\\""; break;
    case '\\': out += "\\\\"; break;
    case '\n': out += "\\n"; break;
    case '\t': out += "\\t"; break;
    default: out.append("\\u00").append({kDigits[byte / 16], kDigits[byte % 16]});
  }
}

}  // namespace

void append_json_text(std::string& out, std::string_view text) {
  out += '"';
  std::size_t copied = 0;
  for (std::size_t i = 0; i < text.size();) {
    const unsigned byte = byte_at(text, i);
    const bool plain = byte >= 0x20 && byte < 0x7F && byte != '"' && byte != '\\';
    std::size_t length = plain ? 1 : 0;
    if (byte >= 0x80) length = character_length(text.substr(i));
    if (length != 0) {
      i += length;
      continue;
    }
    out += text.substr(copied, i - copied);
    if (byte < 0x80) {
      append_escape(out, byte);
    } else {
      out += "\\ufffd";
    }
    copied = ++i;
  }
  out += text.substr(copied);
  out += '"';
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
