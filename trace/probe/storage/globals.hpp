// The program's statics and string literals as GCC lists them, with a gap after each. A static that
// has code to initialise it is forbidden until that code starts. All but the first function need
// `lock_objects`.
#pragma once

#include <optional>
#include <span>

#include "lifeline/record/where.hpp"
#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

/// GCC's `__asan_global`.
struct GlobalDescription {
  Extent extent;
  std::size_t size_with_gap;
  const char* name;
  const char* unit;
  Address has_initializer;  ///< Or only a destructor, which GCC registers in the same place.
  const void* place;
  Address odr_indicator;
};

/// It may be called before the probe has started.
void add_globals(std::span<const GlobalDescription> globals);
void remove_globals(std::span<const GlobalDescription> globals);

/// The one that `address` is in, or is in the gap after.
const GlobalDescription* global_near(Address address);

/// A static whose turn to be initialised has not come.
struct WaitingStatic {
  Extent extent;
  const char* unit;
  std::optional<record::Where> first_use = {};
};

/// The source file whose statics are being initialised.
inline constinit const char* unit_being_initialised = nullptr;

WaitingStatic* waiting_static_around(Address address);
bool has_waiting_statics();

/// Allows one of them, or all those of a source file, or with null all.
void allow_static(const WaitingStatic& waiting);
void allow_statics_of(const char* unit);

}  // namespace lifeline::probe
