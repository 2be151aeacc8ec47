#include "export/packing.hpp"

#include <zlib.h>

#include <algorithm>
#include <span>
#include <stdexcept>
#include <vector>

namespace lifeline::exporting {
namespace {

std::string base64(std::span<const Bytef> bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string digits;
  while (!bytes.empty()) {
    const std::size_t count = std::min<std::size_t>(bytes.size(), 3);
    unsigned group = 0;
    for (std::size_t i = 0; i < count; ++i) group |= unsigned{bytes[i]} << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i)
      digits += i <= count ? kDigits[(group >> (18 - 6 * i)) % 64] : '=';
    bytes = bytes.subspan(count);
  }
  return digits;
}

}  // namespace

std::string packed(std::string_view text) {
  uLongf size = compressBound(text.size());
  std::vector<Bytef> bytes(size);
  const int status =
      compress(bytes.data(), &size, reinterpret_cast<const Bytef*>(text.data()), text.size());
  if (status != Z_OK) throw std::runtime_error(std::string("cannot compress: ") + zError(status));
  return base64(std::span(bytes).first(size));
}

}  // namespace lifeline::exporting
