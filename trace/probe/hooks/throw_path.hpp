// A dry run of a throw: looks up the calling thread's stack, and changes nothing.
#pragma once

#include <optional>
#include <string_view>
#include <typeinfo>

#include "probe/debug_info/debug_info.hpp"

namespace lifeline::probe {

/// The user's code that a call is made for.
struct Client {
  record::Where where;
  std::string_view via;  ///< The library's function that it called, if that has a public name.
  bool is_direct;        ///< It made the call itself.
};

/// For whom the call that returns to `caller` allocates. Nothing if it is for the recorder or the
/// C++ runtime.
std::optional<Client> client_of_allocation(Address caller);

/// Whether a `thrown` from the call that returns to `caller` is sure to reach a handler that keeps
/// it, or to leave `main`.
bool may_throw_to(Address caller, const std::type_info& thrown);

/// Whether `member`, a constructor or an assignment operator whose call returns to `caller`, is
/// certainly not noexcept.
bool is_allowed_to_throw(const Function& member, Address caller);

}  // namespace lifeline::probe
