#include "probe/hooks/build_check.hpp"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>
#include <unistd.h>

#include <cstdint>
#include <cstdio>
#include <string>
#include <string_view>

#include "lifeline/record/event.hpp"

namespace lifeline::probe {
namespace {

bool is_probed_unit(Dwarf_Die& unit) {
  Dwarf_Attribute attribute;
  const char* producer = dwarf_formstring(dwarf_attr(&unit, DW_AT_producer, &attribute));
  return producer != nullptr &&
         std::string_view(producer).find(" -finstrument-functions") != std::string_view::npos;
}

/// With -g1 a unit describes its functions, and no type at all.
bool describes_types(Dwarf_Die& unit) {
  Dwarf_Die child;
  for (int end = dwarf_child(&unit, &child); end == 0; end = dwarf_siblingof(&child, &child)) {
    if (dwarf_tag(&child) == DW_TAG_base_type) return true;
  }
  return false;
}

/// Completes "this program ...". Empty if nothing is wrong.
std::string_view fault_in_units(Dwarf* dwarf) {
  bool has_probed_unit = false;
  Dwarf_CU* next = nullptr;
  Dwarf_Half version = 0;
  std::uint8_t kind = 0;
  Dwarf_Die unit;
  while (dwarf != nullptr &&
         dwarf_get_units(dwarf, next, &next, &version, &kind, &unit, nullptr) == 0) {
    if (kind == DW_UT_type) return "was compiled with -fdebug-types-section";
    if (!is_probed_unit(unit)) continue;
    if (version < 3) return "was compiled with -gdwarf-2";
    has_probed_unit = has_probed_unit || describes_types(unit);
  }
  return has_probed_unit ? "" : "was stripped, or compiled without the probe's flags and a full -g";
}

}  // namespace

bool check_debug_information() {
  const int file = open("/proc/self/exe", O_RDONLY | O_CLOEXEC);
  Dwarf* dwarf = dwarf_begin(file, DWARF_C_READ);
  const std::string_view fault = fault_in_units(dwarf);
  dwarf_end(dwarf);
  close(file);
  if (fault.empty()) return true;
  const std::string text = "program " + std::string(fault) +
                           ", so its calls, variables, plain objects and output are not recorded";
  std::fprintf(stderr, "lifeline: this %s\n", text.c_str());
  record::Event event = record::Event::late("note");
  event.flag("unprobed").flag("unchecked").text("text", "This " + text + ".").write();
  return false;
}

}  // namespace lifeline::probe
