// Recognises the standard library's classes by their names.
#pragma once

#include <string_view>

#include "probe/debug_info/type.hpp"

namespace lifeline::probe {

/// `name` is readable, like "std::map<int, Car>".
Type::Family family_of(std::string_view name);

/// The kind of a string, a vector or a smart pointer whose layout the probe knows; otherwise
/// `structure`.
Type::Kind kind_of_class(std::string_view name, std::size_t size);

}  // namespace lifeline::probe
