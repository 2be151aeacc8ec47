#pragma once

#include <string_view>

#include "export/markup.hpp"
#include "layout/picture.hpp"

namespace lifeline::exporting {

/// An SVG element for a page, and after it the same in words. `name` is what the picture shows.
Pieces draw_picture(const layout::Picture& picture, std::string_view name);

/// The definitions that those pictures refer to, which a page needs once.
Markup picture_patterns();

}  // namespace lifeline::exporting
