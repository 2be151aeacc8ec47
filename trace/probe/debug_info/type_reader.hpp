// Makes the probe's Types from the program's DWARF.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>

#include "probe/debug_info/dwarf.hpp"
#include "probe/debug_info/type.hpp"

namespace lifeline::probe {

/// Makes Types from DWARF entries. They live as long as it does. Not thread-safe.
class TypeReader {
 public:
  explicit TypeReader(const dwarf::Index& index) : index_(index) {}

  /// The type of a variable, a member or a function's result.
  const Type& type_of(Dwarf_Die die);

  /// For the entry of the type itself.
  const Type& read(Dwarf_Die die);

  const Type& array_of(const Type& element, std::size_t count);
  const Type& pointer_to(const Type& target);

  /// Among those read so far. The name may lack the scopes that nobody could type.
  [[nodiscard]] const Type* class_named(std::string_view name) const;

  [[nodiscard]] bool is_users(Dwarf_Die type) const;

 private:
  void read_pointer(Dwarf_Die die, Type& type);
  const Type& read_array(Dwarf_Die die);
  const Type& read_class(Dwarf_Die die);
  void read_class_entry(Dwarf_Die child, Dwarf_Die die, Type& type);
  void read_member(Dwarf_Die child, Type& type);
  void recognise(Dwarf_Die die, Type& type);

  const dwarf::Index& index_;
  std::deque<Type> types_;
  Type unknown_;
  std::map<std::pair<const Type*, std::size_t>, const Type*> arrays_;
  std::unordered_map<Dwarf_Off, const Type*> by_entry_;
  std::unordered_map<std::string, const Type*>
      by_name_;  // Each unit has its own entry for a class.
};

/// Whether the entry, a member function of `type`, is one of its constructors.
bool is_constructor(Dwarf_Die function, Dwarf_Die type);

/// The tag of the parameter's type if it is a reference to `type`; otherwise zero.
int reference_to(Dwarf_Die parameter, Dwarf_Die type);

}  // namespace lifeline::probe
