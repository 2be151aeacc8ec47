#pragma once

#include <string>
#include <string_view>

namespace lifeline::exporting {

/// `text` deflated by zlib and spelled in base 64, both of which a browser can undo by itself.
std::string packed(std::string_view text);

}  // namespace lifeline::exporting
