#pragma once

#include <cstdint>

namespace lifeline::layout {

/// How a piece of text should feel. Each view picks the colours; the words always say it too.
enum class Tone : std::uint8_t { plain, faded, good, busy, bad };

}  // namespace lifeline::layout
