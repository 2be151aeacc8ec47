#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <type_traits>

#include "lifeline/object/object.hpp"
#include "lifeline/object/tracing.hpp"

namespace lifeline::detail {

/// A pointer of lifeline/ownership. It records its own changes, also as the value of a field.
template <class T>
concept RecordsItself = std::same_as<decltype(T::kLink), const record::Link>;

/// Describes a field's value without following any pointer, which might dangle.
template <class T>
Shown show_text(const T& value) {
  if constexpr (std::same_as<T, bool>) {
    return {value ? "true" : "false"};
  } else if constexpr (RecordsItself<T>) {
    return {"null", nullptr, T::kLink};
  } else if constexpr (std::same_as<T, char>) {
    return {value >= ' ' && value <= '~' ? std::string{'\'', value, '\''} : std::to_string(value)};
  } else if constexpr (std::is_integral_v<T>) {
    return {std::to_string(value)};
  } else if constexpr (std::is_floating_point_v<T>) {
    return {shortest_decimal(value)};
  } else if constexpr (std::is_enum_v<T>) {
    return {std::to_string(static_cast<std::underlying_type_t<T>>(value))};
  } else if constexpr (std::is_pointer_v<T>) {
    if (value == nullptr) return {"null"};
    // The class may be incomplete here, so the registry decides whether this is an object.
    if constexpr (std::is_class_v<std::remove_pointer_t<T>>) return {"not null", value};
    return {"not null"};
  } else if constexpr (std::same_as<T, std::string>) {
    return {detail::quoted(value)};
  } else if constexpr (requires { requires std::is_pointer_v<decltype(value.get())>; }) {
    return detail::show_text(value.get());
  } else if constexpr (requires { std::to_string(value.size()); }) {
    return {std::to_string(value.size()) + (value.size() == 1 ? " item" : " items")};
  } else {
    return {"{...}"};
  }
}

/// The same with the bytes of a number.
template <class T>
Shown show(const T& value) {
  Shown shown = detail::show_text(value);
  if constexpr ((std::is_arithmetic_v<T> && !std::same_as<T, long double>) || std::is_enum_v<T>) {
    shown.bytes = hexadecimal({&value, sizeof value});
  }
  return shown;
}

}  // namespace lifeline::detail
