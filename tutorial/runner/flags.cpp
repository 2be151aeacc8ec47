#include "runner/flags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <sstream>
#include <stdexcept>
#include <string_view>

namespace lifeline::runner {
namespace {

bool is_among(std::string_view flag, std::initializer_list<std::string_view> flags) {
  return std::ranges::find(flags, flag) != flags.end();
}

bool makes_linker_strip(std::string_view option) {
  return is_among(option,
                  {"-s", "-S", "--strip-all", "-strip-all", "--strip-debug", "-strip-debug"});
}

/// `previous` is the flag before it, or empty.
bool strips(const std::string& flag, std::string_view previous) {
  if (previous == "-Xlinker") return makes_linker_strip(flag);
  if (!flag.starts_with("-Wl,")) return flag == "-s";
  std::istringstream options(flag);
  for (std::string option; std::getline(options, option, ',');) {
    if (makes_linker_strip(option)) return true;
  }
  return false;
}

/// Empty if the flag does no harm.
std::string_view harm_of(const std::string& flag, std::string_view previous) {
  const auto starts_it = [&flag](const char* start) { return flag.starts_with(start); };
  if (strips(flag, previous) || flag == "-gtoggle" || flag.starts_with("-gstabs")) {
    return "the probe cannot follow a program without its DWARF debug information";
  }
  if (previous == "-Xlinker") return {};
  if (is_among(flag, {"-c", "-S", "-E", "-fsyntax-only", "-shared"})) {
    return "the compiler would make no program to run";
  }
  if (is_among(flag, {"-m16", "-m32", "-mx32", "-mcmodel=large"}) ||
      std::ranges::any_of(
          std::array{"-flto", "-fsanitize", "-static", "-gsplit", "-finstrument-functions-"},
          starts_it)) {
    return "the probe cannot follow a program built that way";
  }
  return {};
}

}  // namespace

void refuse_harmful_flags(const std::vector<std::string>& flags) {
  std::string_view previous;
  for (const std::string& flag : flags) {
    if (const std::string_view harm = harm_of(flag, previous); !harm.empty()) {
      throw std::runtime_error(fmt::format("--flag={}: {}", flag, harm));
    }
    previous = flag;
  }
}

std::vector<std::string> overriding_flags() {
  return {"-gdwarf-5",
          "-gcolumn-info",
          "-fno-debug-types-section",
          "-femit-struct-debug-detailed=any",
          "-fdebug-prefix-map=/=/",  // The probe reads the sources, and knows the system's by path.
          "-fasynchronous-unwind-tables",
          "-fuse-cxa-atexit"};
}

}  // namespace lifeline::runner
