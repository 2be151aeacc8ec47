// Shortens the compiler's names of types and functions.
#pragma once

#include <string>
#include <string_view>

namespace lifeline::probe {

/// A name from the compiler as a person would write it: with no default template arguments, inline
/// or unnamed namespaces, or enclosing function. "std::vector<std::string>".
std::string readable_name(std::string_view name);

/// "std::vector::push_back" for a member of any std::vector.
std::string without_template_arguments(std::string_view name);

}  // namespace lifeline::probe
