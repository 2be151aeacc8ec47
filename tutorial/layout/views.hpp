// The pictures that a trace can have. views.cpp lists who draws each.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include "layout/picture.hpp"
#include "replay/trace.hpp"

namespace lifeline::layout {

enum class View : std::uint8_t { bytes, memory, owners };

inline constexpr std::array kViews = {View::bytes, View::memory, View::owners};

/// As a lesson and the command line spell them.
inline constexpr std::array<std::string_view, kViews.size()> kViewNames = {"bytes", "memory",
                                                                           "owners"};

constexpr std::string_view name_of(View view) {
  return kViewNames.at(static_cast<std::size_t>(view));
}

std::optional<View> view_named(std::string_view name);

/// Whether the view has anything to show, at any step.
bool has_picture(const replay::Trace& trace, View view);

/// Draws a step, and nothing that comes after it. The picture is no wider than `width` if it can
/// help it.
using Painter = std::function<Picture(replay::StepNumber step, float width)>;

/// For many steps of one trace, since a painter may keep what they have in common. It must not
/// outlive the trace. Where there is no picture it draws an empty one.
Painter painter_of(const replay::Trace& trace, View view);

/// For a single step.
Picture picture_at(const replay::Trace& trace, View view, replay::StepNumber step, float width);

}  // namespace lifeline::layout
