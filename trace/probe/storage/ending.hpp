// Where storage was taken or given up. It is noted often and told rarely, so it is kept as
// addresses, which become lines and names only when a misuse is reported.
#pragma once

#include <cstdint>

#include "lifeline/record/vocabulary.hpp"
#include "probe/debug_info/debug_info.hpp"

namespace lifeline::probe {

/// A call that the user's code has made.
struct Site {
  const Function* function = nullptr;  ///< Null if none of the user's was running.
  Address code = 0;
  const Function* entrance = nullptr;  ///< The library's function that it called, if any.
};

/// Some bytes of a known type.
struct Typed {
  Address address = 0;
  const Type* type = nullptr;

  [[nodiscard]] bool contains(Address inner) const {
    return type != nullptr && Extent{address, type->size}.contains(inner);
  }
};

/// A container or a smart pointer that gives up storage, and why it does. `scope_exit` stands for
/// whatever has brought about its own end.
struct Owner {
  Typed object = {};
  record::Cause cause = record::Cause::unknown;
};

struct Ending {
  Site site = {};
  Owner inner = {};  ///< The innermost one at work. If there is none, it still has the cause.
  Owner outer = {};
  const char* function = nullptr;  ///< The one of C's that the user's code has called.
  std::uint64_t calls_before = 0;  ///< How many calls had started by then.
};

}  // namespace lifeline::probe
