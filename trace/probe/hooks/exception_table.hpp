// What a running function would do with an exception, read from the table that the C++ runtime
// itself consults: the language-specific data area of the Itanium ABI, as GCC writes it.
#pragma once

#include <cstdint>
#include <typeinfo>

#include "probe/debug_info/debug_info.hpp"

namespace lifeline::probe {

enum class Reception : std::uint8_t {
  passes,   ///< It travels on to the caller, perhaps by way of a handler that throws again.
  caught,   ///< A handler takes it and keeps it.
  refused,  ///< It would end in std::terminate, or there is no telling that it would not.
};

/// A function that is waiting on a call.
struct WaitingFrame {
  Address entry;
  Address code;   ///< Inside the call instruction.
  Address table;  ///< Zero if it has none.
  Address end;    ///< Of its code. Zero unless that is unoptimised, and in one piece.
};

/// `thrown` is a class whose only base is std::exception.
Reception reception_in(const WaitingFrame& frame, const std::type_info& thrown);

/// Whether the table shows that the compiler expects an exception from the call that `frame` waits
/// on, and that the call is a direct one of `callee`. It shows that only for the last of a row of
/// calls that have the same things to clean up.
bool expects_exception(const WaitingFrame& frame, Address callee);

}  // namespace lifeline::probe
