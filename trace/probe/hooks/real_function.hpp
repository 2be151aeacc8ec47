// For the hooks that take the name, and so the place, of a function of the C or C++ library.
#pragma once

#include <dlfcn.h>

namespace lifeline::probe {

/// The library's own function with that symbol.
template <class Signature>
Signature* real_function(const char* symbol) {
  return reinterpret_cast<Signature*>(dlsym(RTLD_NEXT, symbol));
}

}  // namespace lifeline::probe
