// An access to storage that the shadow has flagged, and what is wrong with it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lifeline/record/misuse.hpp"
#include "probe/storage/ending.hpp"

namespace lifeline::probe {

struct Access {
  Extent extent;
  record::Access kind = record::Access::read;
  Address code = 0;
  const Function* entrance = nullptr;  ///< The library's function that the user's code has called.
  std::string_view via = {};           ///< Its name; also that of a compiled one.
  const Function* method = nullptr;    ///< The one that is called.
};

/// What the source calls some storage. Any part may be unknown.
struct StorageName {
  std::string name = {};
  std::string type = {};
  std::string member = {};
  record::Origin origin = record::Origin::unknown;
  std::string_view storage = {};
  record::Where made = {};
  bool is_contents = false;  ///< The rest describes the container whose storage it is.
  Typed whole = {};
};

struct VariableUsed {
  std::string name;
  record::Through kind;
  Typed variable;
};

struct Bounds {
  Extent allowed;
  std::size_t element_size = 0;
  bool is_reserved = false;
};

struct Misuse {
  record::MisuseKind kind;
  Address address = 0;  ///< The first wrong byte.
  StorageName storage = {};
  std::optional<VariableUsed> through = {};
  record::Where ended = {};
  record::Cause cause = record::Cause::unknown;
  std::string_view ended_via = {};
  std::string_view returned = {};
  record::Emptied emptied = record::Emptied::unknown;
  std::optional<Bounds> bounds = {};
  bool is_unset = false;
  bool is_end = false;  ///< An iterator that is its container's end has been followed.
  std::optional<record::Where> earlier_use = {};  ///< Of a static that is only now initialised.
};

}  // namespace lifeline::probe
