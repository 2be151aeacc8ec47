#pragma once

#include <atomic>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace lifeline {

/// Whose rules apply when construction fails. The two differ in two places:
///
///   a throw in after-construction      fpc runs before-destruction ahead of the destructor
///   a throw on an existing instance    fpc destroys and frees the object; delphi leaves it
enum class Dialect : std::uint8_t { delphi, fpc };

constexpr std::string_view name_of(Dialect dialect) {
  return dialect == Dialect::fpc ? "fpc" : "delphi";
}

namespace detail {

inline Dialect dialect_from_environment() {
  const char* variable = std::getenv("LIFELINE_DIALECT");
  const std::string_view name = variable != nullptr ? variable : "";
  if (name.empty() || name == name_of(Dialect::delphi)) return Dialect::delphi;
  if (name == name_of(Dialect::fpc)) return Dialect::fpc;
  std::fprintf(stderr, "lifeline: LIFELINE_DIALECT is \"%s\", not delphi or fpc; using delphi\n",
               variable);
  return Dialect::delphi;
}

inline std::atomic<Dialect>& dialect_setting() {
  static std::atomic<Dialect> setting = dialect_from_environment();
  return setting;
}

}  // namespace detail

/// The dialect of the whole program: LIFELINE_DIALECT in the environment, or else delphi.
inline Dialect dialect() { return detail::dialect_setting(); }
inline void set_dialect(Dialect chosen) { detail::dialect_setting() = chosen; }

}  // namespace lifeline
