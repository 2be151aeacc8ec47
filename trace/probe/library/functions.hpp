// Recognises the standard library's functions by their names.
#pragma once

#include <string_view>

#include "probe/debug_info/debug_info.hpp"

namespace lifeline::probe {

/// The name that the user would know: without template arguments, and with shared_ptr for the base
/// class that has its members.
std::string public_function_name(std::string_view qualified_name);

/// Whether the probe has a use for the `this` of the members of a class, named without its scope.
bool is_class_of_interest(std::string_view name);

/// Fills in what a function of the library's means to the probe, from its name and its subject.
void classify_library_function(Function& function, bool is_constructor);

/// Whether it is one of those that make an object and return a smart pointer to it, or `lock`.
bool returns_new_owner(std::string_view name);

}  // namespace lifeline::probe
