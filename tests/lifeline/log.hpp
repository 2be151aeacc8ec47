#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace lifeline::test {

inline std::string noted;

/// Lets the classes under test tell what ran.
inline void note(std::string_view word) { noted.append(noted.empty() ? "" : " ").append(word); }

/// The words that are noted while `action` runs.
template <class Action>
std::string notes_of(Action action) {
  noted.clear();
  action();
  return std::exchange(noted, "");
}

/// Notes its name when C++ destroys it.
struct Witness {
  const char* name = "unnamed";
  ~Witness() { note(name); }
};

}  // namespace lifeline::test
