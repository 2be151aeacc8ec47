// The usual fix for a misuse, chosen by the situation that its facts describe.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "layout/misuse_words.hpp"
#include "replay/faults.hpp"

namespace lifeline::layout {

/// One sentence.
std::string misuse_advice(const replay::Trace& trace, const replay::Fault& fault,
                          const MisuseWords& words);

/// What is used before its initialisation.
enum class Unbuilt : std::uint8_t { pointer, member, static_variable, other };
Unbuilt unbuilt_thing(const replay::Trace& trace, const replay::Fault& fault,
                      const replay::Misuse& misuse);

/// Whether the storage is known to have come from malloc or its kin. `object` may be none.
bool is_from_c_allocator(const replay::Trace& trace, const replay::Misuse& misuse,
                         replay::Index object);

}  // namespace lifeline::layout
