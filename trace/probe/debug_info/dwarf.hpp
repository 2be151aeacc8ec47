// libdw's entries as values, and what DWARF leaves a reader to work out.
#pragma once

#include <dwarf.h>
#include <elfutils/libdw.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

namespace lifeline::probe::dwarf {

int tag_of(Dwarf_Die die);
std::string_view name_of(Dwarf_Die die);
std::string_view text_of(Dwarf_Die die, unsigned attribute_name);
bool has(Dwarf_Die die, unsigned attribute_name);
std::optional<std::uint64_t> number_of(Dwarf_Die die, unsigned attribute_name);
std::optional<Dwarf_Die> follow(Dwarf_Die die, unsigned attribute_name);
std::vector<Dwarf_Die> children_of(Dwarf_Die parent);

/// The type of `die`, without typedefs and qualifiers.
std::optional<Dwarf_Die> type_of(Dwarf_Die die);

/// The entry that a definition completes, or the definition itself.
Dwarf_Die declaration_of(Dwarf_Die die);

/// The parameters of a function, with packs spread out.
std::vector<Dwarf_Die> parameters_of(Dwarf_Die function);

/// The expression that says where a variable is; empty if it has none.
std::span<const Dwarf_Op> location_of(Dwarf_Die variable);

/// The file of the call that an inlined function's entry stands for; null for any other entry.
const char* call_file_of(Dwarf_Die inlined);

/// The name that the linker knows one of the program's functions by; empty if it has none.
std::string symbol_of(Dwarf_Die function);

bool is_class(int tag);

/// Whether the file is a system header or one of Lifeline's. `path` may be null.
bool is_library_path(const char* path);

/// Where the program, or a library that it has loaded, has the function `symbol`; zero if none has.
/// `bias` is what loading has added to the program's own addresses.
std::uintptr_t address_of_symbol(const std::string& symbol, std::uintptr_t bias);

/// DWARF links neither an address to its function nor an entry to its parent. This does.
class Index {
 public:
  /// Covers the units that were compiled for the probe. `dwarf` may be null.
  explicit Index(Dwarf* dwarf);

  [[nodiscard]] std::optional<Dwarf_Die> function_at(Dwarf_Addr entry) const;

  /// The last function that starts at or below `code`.
  [[nodiscard]] std::optional<Dwarf_Die> function_below(Dwarf_Addr code) const;

  [[nodiscard]] std::optional<Dwarf_Die> parent_of(Dwarf_Die die) const;

  /// With its namespaces and classes, as the compiler spells them.
  [[nodiscard]] std::string qualified_name(Dwarf_Die die) const;

  /// Whether only one function or one source file can name it.
  [[nodiscard]] bool is_local(Dwarf_Die die) const;

  /// Variables with static or thread storage.
  [[nodiscard]] const std::vector<Dwarf_Die>& statics() const { return statics_; }

  /// The definitions of the classes of this size.
  [[nodiscard]] std::vector<Dwarf_Die> classes_of_size(std::size_t size) const;

  /// Like `int` and `unsigned char`.
  [[nodiscard]] const std::vector<Dwarf_Die>& base_types() const { return base_types_; }

  /// Whether the program has a lifeline::Record of the type with this qualified name.
  [[nodiscard]] bool is_record_value(const std::string& name) const {
    return record_values_.contains(name);
  }

 private:
  void add_children(Dwarf_Die parent);

  std::vector<std::pair<Dwarf_Off, Dwarf_Die>> parents_;  // Sorted, as the walk is in file order.
  std::vector<std::pair<Dwarf_Addr, Dwarf_Die>> functions_;
  std::vector<Dwarf_Die> statics_;
  std::vector<Dwarf_Die> classes_;
  std::vector<Dwarf_Die> base_types_;
  std::vector<Dwarf_Die> records_;
  std::unordered_set<std::string> record_values_;
};

}  // namespace lifeline::probe::dwarf
