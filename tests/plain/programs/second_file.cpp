#include "part.hpp"

const Part& from_second_file() {  // NOLINT(misc-use-internal-linkage)
  static Part once(1);
  return once;
}
