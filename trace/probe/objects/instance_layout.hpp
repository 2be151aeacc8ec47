// The picture of an instance's bytes.
#pragma once

#include <string_view>

#include "probe/debug_info/memory.hpp"
#include "probe/debug_info/type.hpp"

namespace lifeline::probe {

/// Records what lies where in an instance of a traceable class, as its compiler laid it out.
/// `zeroed` is an instance on which only init has run, or zero.
void record_parts(std::string_view class_name, const Type& type, Address zeroed);

}  // namespace lifeline::probe
