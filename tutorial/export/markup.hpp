// HTML and SVG, in which text cannot be taken for markup by mistake.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "layout/tone.hpp"

namespace lifeline::exporting {

/// Source that a browser will obey. Make it with `markup`.
struct Markup {
  std::string source;

  Markup& operator+=(const Markup& more) {
    source += more.source;
    return *this;
  }
};

/// Markup in parts, so that those which two steps have in common can be stored once.
using Pieces = std::vector<Markup>;

Markup joined(const Pieces& pieces);

/// Safe between tags and inside double quotes, in HTML and in XML.
std::string escaped(std::string_view text);

template <class Value>
auto as_source(const Value& value) {
  if constexpr (std::is_same_v<Value, Markup>) {
    return std::string_view(value.source);
  } else if constexpr (std::is_floating_point_v<Value>) {
    return std::round(static_cast<double>(value) * 10) / 10;
  } else if constexpr (std::is_integral_v<Value>) {
    return value;
  } else {
    return escaped(value);
  }
}

/// Like fmt::format, but each value is escaped unless it is Markup itself.
template <class... Values>
Markup markup(fmt::format_string<decltype(as_source(std::declval<const Values&>()))...> pattern,
              const Values&... values) {
  return {fmt::format(pattern, as_source(values)...)};
}

/// A caption or a finding's story, with what it has in backquotes as code.
Markup sentence_html(std::string_view sentence);

/// The tone's class in the style sheets.
std::string_view class_of(layout::Tone tone);

/// `text` with each `from` made `to`.
std::string replaced(std::string_view text, std::string_view from, std::string_view to);

/// A page, style sheet or script of the folder web/, which the build puts beside the lessons.
std::string web_file(std::string_view name);

}  // namespace lifeline::exporting
