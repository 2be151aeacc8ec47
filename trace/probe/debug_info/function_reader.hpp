// Makes the probe's Functions from the program's DWARF.
#pragma once

#include <vector>

#include "probe/debug_info/debug_info.hpp"
#include "probe/debug_info/dwarf.hpp"
#include "probe/debug_info/type_reader.hpp"

namespace lifeline::probe {

class FunctionReader {
 public:
  /// `bias` is what loading has added to the program's addresses.
  FunctionReader(const dwarf::Index& index, TypeReader& types, Address bias)
      : index_(index), types_(types), bias_(bias) {}

  Function read(Dwarf_Die die, bool is_library);

 private:
  [[nodiscard]] std::vector<CodeRange> ranges_of(Dwarf_Die block) const;
  void read_locals(Dwarf_Die block, const std::vector<CodeRange>& scope, Function& function);
  void read_local(Dwarf_Die variable, const std::vector<CodeRange>& scope, Function& function);
  void read_library_function(Dwarf_Die die, Function& function);
  void read_indirect_parameters(Dwarf_Die die, Function& function);

  /// For a member function: what it is to its class.
  void read_method(Dwarf_Die die, Function& function);

  const dwarf::Index& index_;
  TypeReader& types_;
  Address bias_;
};

}  // namespace lifeline::probe
