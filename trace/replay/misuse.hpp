// A step at which the program touches storage that it may not. The storage need not be an object of
// the trace, so the step describes it. docs/trace-format.md explains each key under "Misuse".
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "lifeline/record/misuse.hpp"
#include "lifeline/record/vocabulary.hpp"
#include "replay/source.hpp"

namespace lifeline::replay {

using record::Access;
using record::Emptied;
using record::MisuseKind;
using record::Through;

/// Only `kind` is certain to be known.
struct Misuse {
  MisuseKind kind = MisuseKind::dead;
  Access access = Access::unknown;
  std::string_view function = {};  ///< The method that is called.
  std::string_view via = {};       ///< The library's function that makes the access.
  std::string_view through = {};   ///< The variable that is used, as the source spells it.
  Through through_kind = Through::unknown;

  // What is misused.
  std::string_view name = {};
  std::string_view type = {};
  record::Origin origin = record::Origin::unknown;
  std::string_view storage = {};
  std::string_view member = {};
  bool is_contents = false;  ///< The four above `member` describe the container that held it.

  Place made = {};
  Place ended = {};  ///< Or where the pointer was emptied.
  record::Cause cause = record::Cause::unknown;
  std::string_view ended_via = {};
  std::string_view returned = {};  ///< The function that it was a local of.
  Emptied emptied = Emptied::unknown;

  // For `bounds`, in bytes.
  std::optional<std::uint64_t> offset = {};
  std::optional<std::uint64_t> size = {};
  std::uint64_t element_size = 0;
  bool is_before = false;    ///< `offset` counts backwards from the start.
  bool is_reserved = false;  ///< It is past a vector's elements, but within its capacity.
  bool is_end = false;       ///< An end() iterator is followed. Also for `null`.

  // For `unbuilt`.
  bool is_unset = false;  ///< `through` has never been given a value.
  bool is_late = false;   ///< The step is where the static's initialisation starts.
};

}  // namespace lifeline::replay
