#include "probe/debug_info/dwarf.hpp"

#include <dlfcn.h>
#include <elfutils/libdwfl.h>

#include <algorithm>
#include <iterator>
#include <memory>

#include "lifeline/record/no_cancellation.hpp"
#include "probe/library/system_headers.hpp"

namespace lifeline::probe::dwarf {
namespace {

template <class Key>
std::optional<Dwarf_Die> look_up(const std::vector<std::pair<Key, Dwarf_Die>>& table, Key key) {
  const auto found = std::ranges::lower_bound(table, key, {}, &std::pair<Key, Dwarf_Die>::first);
  if (found == table.end() || found->first != key) return std::nullopt;
  return found->second;
}

bool has_fixed_place(Dwarf_Die variable) {
  const auto location = location_of(variable);
  return (location.size() == 1 && location[0].atom == DW_OP_addr) ||
         (location.size() == 2 && (location[1].atom == DW_OP_form_tls_address ||
                                   location[1].atom == DW_OP_GNU_push_tls_address));
}

/// The program's own table of symbols.
class Symbols {
 public:
  Symbols() {
    callbacks_.find_debuginfo = [](auto... /*unused*/) { return -1; };
    program_ = dwfl_report_elf(session_.get(), "", "/proc/self/exe", -1, 0, true);
  }

  [[nodiscard]] std::string name_at(Dwarf_Addr entry) const {
    const char* name = program_ != nullptr ? dwfl_module_addrname(program_, entry) : nullptr;
    return name != nullptr ? name : "";
  }

  [[nodiscard]] Dwarf_Addr address_of(std::string_view wanted) const {
    const int count = program_ != nullptr ? dwfl_module_getsymtab(program_) : 0;
    for (int index = 0; index < count; ++index) {
      GElf_Sym symbol;
      const char* name = dwfl_module_getsym(program_, index, &symbol, nullptr);
      if (name != nullptr && name == wanted && symbol.st_shndx != SHN_UNDEF) return symbol.st_value;
    }
    return 0;
  }

 private:
  record::NoCancellation no_cancellation_;
  Dwfl_Callbacks callbacks_{};
  std::unique_ptr<Dwfl, decltype(&dwfl_end)> session_{dwfl_begin(&callbacks_), &dwfl_end};
  Dwfl_Module* program_ = nullptr;
};

}  // namespace

int tag_of(Dwarf_Die die) { return dwarf_tag(&die); }

std::string_view name_of(Dwarf_Die die) { return text_of(die, DW_AT_name); }

std::string_view text_of(Dwarf_Die die, unsigned attribute_name) {
  Dwarf_Attribute attribute;
  const char* text = dwarf_formstring(dwarf_attr_integrate(&die, attribute_name, &attribute));
  return text != nullptr ? text : "";
}

bool has(Dwarf_Die die, unsigned attribute_name) {
  return dwarf_hasattr_integrate(&die, attribute_name) != 0;
}

std::optional<std::uint64_t> number_of(Dwarf_Die die, unsigned attribute_name) {
  Dwarf_Attribute attribute;
  Dwarf_Word number = 0;
  if (dwarf_formudata(dwarf_attr_integrate(&die, attribute_name, &attribute), &number) != 0) {
    return std::nullopt;
  }
  return number;
}

std::optional<Dwarf_Die> follow(Dwarf_Die die, unsigned attribute_name) {
  Dwarf_Attribute attribute;
  Dwarf_Die target;
  if (dwarf_formref_die(dwarf_attr_integrate(&die, attribute_name, &attribute), &target) ==
      nullptr) {
    return std::nullopt;
  }
  return target;
}

std::vector<Dwarf_Die> children_of(Dwarf_Die parent) {
  std::vector<Dwarf_Die> children;
  Dwarf_Die child;
  for (int status = dwarf_child(&parent, &child); status == 0;
       status = dwarf_siblingof(&child, &child)) {
    children.push_back(child);
  }
  return children;
}

std::optional<Dwarf_Die> type_of(Dwarf_Die die) {
  auto type = follow(die, DW_AT_type);
  if (type && dwarf_peel_type(&*type, &*type) != 0) return std::nullopt;
  return type;
}

Dwarf_Die declaration_of(Dwarf_Die die) {
  for (const unsigned link : {DW_AT_abstract_origin, DW_AT_specification}) {
    die = follow(die, link).value_or(die);
  }
  return die;
}

std::vector<Dwarf_Die> parameters_of(Dwarf_Die function) {
  std::vector<Dwarf_Die> parameters;
  for (const Dwarf_Die child : children_of(function)) {
    if (tag_of(child) == DW_TAG_formal_parameter) parameters.push_back(child);
    if (tag_of(child) != DW_TAG_GNU_formal_parameter_pack) continue;
    for (const Dwarf_Die packed : children_of(child)) parameters.push_back(packed);
  }
  return parameters;
}

std::span<const Dwarf_Op> location_of(Dwarf_Die variable) {
  Dwarf_Attribute attribute;
  Dwarf_Op* operations = nullptr;
  std::size_t count = 0;
  if (dwarf_getlocation(dwarf_attr(&variable, DW_AT_location, &attribute), &operations, &count) !=
      0) {
    return {};
  }
  return {operations, count};
}

const char* call_file_of(Dwarf_Die inlined) {
  const auto number = number_of(inlined, DW_AT_call_file);
  Dwarf_Die unit;
  Dwarf_Files* files = nullptr;
  if (!number || dwarf_diecu(&inlined, &unit, nullptr, nullptr) == nullptr ||
      dwarf_getsrcfiles(&unit, &files, nullptr) != 0) {
    return nullptr;
  }
  return dwarf_filesrc(files, *number, nullptr, nullptr);
}

std::string symbol_of(Dwarf_Die function) {
  // DWARF leaves it out for a function that only one source file can call.
  if (dwarf_hasattr(&function, DW_AT_linkage_name) != 0) {
    return std::string(text_of(function, DW_AT_linkage_name));
  }
  Dwarf_Addr entry = 0;
  return dwarf_lowpc(&function, &entry) == 0 ? Symbols().name_at(entry) : "";
}

std::uintptr_t address_of_symbol(const std::string& symbol, std::uintptr_t bias) {
  if (const Dwarf_Addr own = Symbols().address_of(symbol); own != 0) return own + bias;
  return reinterpret_cast<std::uintptr_t>(dlsym(RTLD_DEFAULT, symbol.c_str()));
}

bool is_class(int tag) {
  return tag == DW_TAG_class_type || tag == DW_TAG_structure_type || tag == DW_TAG_union_type;
}

bool is_library_path(const char* path) { return is_library_file(path != nullptr ? path : ""); }

Index::Index(Dwarf* dwarf) {
  Dwarf_Die root;
  for (Dwarf_CU* unit = nullptr;
       dwarf_get_units(dwarf, unit, &unit, nullptr, nullptr, &root, nullptr) == 0;) {
    if (text_of(root, DW_AT_producer).find("-finstrument-functions") != std::string_view::npos) {
      add_children(root);
    }
  }
  // An inline function is in every unit that uses it, and the linker keeps the first.
  std::ranges::sort(functions_, {}, [](const auto& function) {
    return std::pair(function.first, function.second.addr);
  });
  for (const Dwarf_Die record : records_) {
    for (const Dwarf_Die child : children_of(record)) {
      const auto value =
          tag_of(child) == DW_TAG_template_type_parameter ? type_of(child) : std::nullopt;
      if (value) record_values_.insert(qualified_name(*value));
    }
  }
}

void Index::add_children(Dwarf_Die parent) {
  const bool in_lifeline = tag_of(parent) == DW_TAG_namespace && name_of(parent) == "lifeline";
  Dwarf_Die child;
  for (int status = dwarf_child(&parent, &child); status == 0;
       status = dwarf_siblingof(&child, &child)) {
    const int tag = dwarf_tag(&child);
    const bool is_scope = tag == DW_TAG_namespace || tag == DW_TAG_subprogram ||
                          tag == DW_TAG_lexical_block || is_class(tag);
    if (tag == DW_TAG_base_type) base_types_.push_back(child);
    if (is_class(tag)) classes_.push_back(child);
    if (!is_scope && tag != DW_TAG_variable && tag != DW_TAG_enumeration_type) continue;
    parents_.emplace_back(dwarf_dieoffset(&child), parent);
    Dwarf_Addr entry = 0;
    if (tag == DW_TAG_subprogram && dwarf_lowpc(&child, &entry) == 0) {
      functions_.emplace_back(entry, child);
    }
    if (tag == DW_TAG_variable && has_fixed_place(child)) statics_.push_back(child);
    if (in_lifeline && is_class(tag) && name_of(child).starts_with("Record<")) {
      records_.push_back(child);
    }
    const bool only_declared =
        tag == DW_TAG_subprogram && dwarf_hasattr(&child, DW_AT_declaration) != 0;
    if (is_scope && !only_declared) add_children(child);
  }
}

std::vector<Dwarf_Die> Index::classes_of_size(std::size_t size) const {
  std::vector<Dwarf_Die> found;
  std::ranges::copy_if(classes_, std::back_inserter(found),
                       [size](Dwarf_Die type) { return number_of(type, DW_AT_byte_size) == size; });
  return found;
}

std::optional<Dwarf_Die> Index::function_at(Dwarf_Addr entry) const {
  return look_up(functions_, entry);
}

std::optional<Dwarf_Die> Index::function_below(Dwarf_Addr code) const {
  const auto above =
      std::ranges::upper_bound(functions_, code, {}, &std::pair<Dwarf_Addr, Dwarf_Die>::first);
  return above != functions_.begin() ? std::optional(std::prev(above)->second) : std::nullopt;
}

std::optional<Dwarf_Die> Index::parent_of(Dwarf_Die die) const {
  return look_up(parents_, dwarf_dieoffset(&die));
}

std::string Index::qualified_name(Dwarf_Die die) const {
  die = declaration_of(die);
  std::string name(name_of(die));
  const auto parent = parent_of(die);
  if (!parent || (tag_of(*parent) != DW_TAG_namespace && !is_class(tag_of(*parent))) ||
      name_of(*parent).empty()) {
    return name;
  }
  return qualified_name(*parent) + "::" + name;
}

bool Index::is_local(Dwarf_Die die) const {
  const auto parent = parent_of(die);
  if (name_of(die).empty() || tag_of(die) == DW_TAG_subprogram) return true;
  return parent && tag_of(*parent) != DW_TAG_compile_unit && is_local(*parent);
}

}  // namespace lifeline::probe::dwarf
