#include "probe/debug_info.hpp"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>
#include <link.h>
#include <unistd.h>

#include <algorithm>
#include <mutex>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

namespace lifeline::probe {
namespace {

std::string_view name_of(Dwarf_Die die) {
  const char* name = dwarf_diename(&die);
  return name != nullptr ? name : "";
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

/// The type of `die`, without typedefs and qualifiers.
std::optional<Dwarf_Die> type_of(Dwarf_Die die) {
  auto type = follow(die, DW_AT_type);
  if (type && dwarf_peel_type(&*type, &*type) != 0) return std::nullopt;
  return type;
}

std::optional<std::ptrdiff_t> frame_offset_of(Dwarf_Die variable) {
  Dwarf_Attribute attribute;
  Dwarf_Op* operations = nullptr;
  std::size_t count = 0;
  if (dwarf_getlocation(dwarf_attr(&variable, DW_AT_location, &attribute), &operations, &count) !=
          0 ||
      count != 1 || operations->atom != DW_OP_fbreg) {
    return std::nullopt;
  }
  return static_cast<std::ptrdiff_t>(operations->number);
}

bool is_class(int tag) { return tag == DW_TAG_class_type || tag == DW_TAG_structure_type; }

/// How far from its link-time addresses the program was loaded.
Address load_bias() {
  Address bias = 0;
  dl_iterate_phdr(
      [](dl_phdr_info* program, std::size_t /*size*/, void* result) {
        *static_cast<Address*>(result) = program->dlpi_addr;
        return 1;  // The program itself comes first.
      },
      &bias);
  return bias;
}

}  // namespace

bool Local::in_scope_at(Address code) const {
  return scope.empty() || std::ranges::any_of(scope, [code](const CodeRange& range) {
           return range.start <= code && code < range.end;
         });
}

class DebugInfo::Reader {
 public:
  Reader()
      : file_(open("/proc/self/exe", O_RDONLY | O_CLOEXEC)),
        dwarf_(dwarf_begin(file_, DWARF_C_READ)) {}
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;
  ~Reader() {
    dwarf_end(dwarf_);
    close(file_);
  }

  const Function* function_at(Address entry) {
    const std::lock_guard lock(mutex_);
    const auto [cached, is_new] = functions_.try_emplace(entry);
    if (is_new) cached->second = read_function(entry);
    const std::optional<Function>& function = cached->second;
    return function ? &*function : nullptr;
  }

  record::Where line_at(Address code) {
    const std::lock_guard lock(mutex_);
    const auto [cached, is_new] = lines_.try_emplace(code);
    if (auto unit = is_new ? unit_at(code) : std::nullopt) {
      if (Dwarf_Line* line = dwarf_getsrc_die(&*unit, code - bias_)) {
        cached->second.file = dwarf_linesrc(line, nullptr, nullptr);
        dwarf_lineno(line, &cached->second.line);
      }
    }
    return cached->second;
  }

 private:
  std::optional<Dwarf_Die> unit_at(Address code) {
    Dwarf_Die unit;
    if (dwarf_addrdie(dwarf_, code - bias_, &unit) == nullptr) return std::nullopt;
    return unit;
  }

  /// DWARF links neither an address to its function nor an entry to its parent.
  void index(Dwarf_Die parent) {
    for (Dwarf_Die child : children_of(parent)) {
      const int tag = dwarf_tag(&child);
      if (tag == DW_TAG_namespace && name_of(child) == "std") continue;
      if (tag != DW_TAG_namespace && tag != DW_TAG_subprogram && tag != DW_TAG_lexical_block &&
          !is_class(tag)) {
        continue;
      }
      parents_.emplace(dwarf_dieoffset(&child), parent);
      Dwarf_Addr entry = 0;
      if (tag == DW_TAG_subprogram && dwarf_lowpc(&child, &entry) == 0) {
        definitions_.emplace(entry + bias_, child);
      }
      index(child);
    }
  }

  std::string qualified_name(Dwarf_Die die) {
    for (const unsigned link : {DW_AT_abstract_origin, DW_AT_specification}) {
      die = follow(die, link).value_or(die);
    }
    std::string name(name_of(die));
    const auto parent = parents_.find(dwarf_dieoffset(&die));
    if (parent == parents_.end()) return name;
    const int tag = dwarf_tag(&parent->second);
    if ((tag != DW_TAG_namespace && !is_class(tag)) || name_of(parent->second).empty()) return name;
    return qualified_name(parent->second) + "::" + name;
  }

  bool is_object_class(Dwarf_Die type) {
    if (!is_class(dwarf_tag(&type))) return false;
    if (qualified_name(type) == "lifeline::Object") return true;
    return std::ranges::any_of(children_of(type), [this](Dwarf_Die child) {
      const auto base = dwarf_tag(&child) == DW_TAG_inheritance ? type_of(child) : std::nullopt;
      return base && is_object_class(*base);
    });
  }

  bool refers_to_object(Dwarf_Die variable) {
    auto type = type_of(variable);
    if (!type || dwarf_tag(&*type) != DW_TAG_pointer_type) return false;
    const auto target = type_of(*type);
    return target && is_object_class(*target);
  }

  std::vector<CodeRange> ranges_of(Dwarf_Die block) const {
    std::vector<CodeRange> ranges;
    Dwarf_Addr base = 0;
    Dwarf_Addr start = 0;
    Dwarf_Addr end = 0;
    for (std::ptrdiff_t next = 0; (next = dwarf_ranges(&block, next, &base, &start, &end)) > 0;) {
      ranges.push_back({start + bias_, end + bias_});
    }
    return ranges;
  }

  void read_locals(Dwarf_Die block, const std::vector<CodeRange>& scope,
                   std::vector<Local>& locals) {
    for (Dwarf_Die child : children_of(block)) {
      const int tag = dwarf_tag(&child);
      if (tag == DW_TAG_lexical_block) read_locals(child, ranges_of(child), locals);
      if (tag != DW_TAG_variable && tag != DW_TAG_formal_parameter) continue;
      const auto offset = frame_offset_of(child);
      const std::string_view name = name_of(child);
      if (!offset || name.empty() || name.starts_with("__")) continue;
      Local local{.name = std::string(name),
                  .frame_offset = *offset,
                  .is_parameter = tag == DW_TAG_formal_parameter,
                  .refers_to_object = refers_to_object(child),
                  .scope = scope};
      dwarf_decl_line(&child, &local.line);
      locals.push_back(std::move(local));
    }
  }

  std::optional<Function> read_function(Address entry) {
    auto unit = unit_at(entry);
    if (!unit) return std::nullopt;
    if (indexed_units_.insert(dwarf_dieoffset(&*unit)).second) index(*unit);
    const auto definition = definitions_.find(entry);
    if (definition == definitions_.end()) return std::nullopt;

    Dwarf_Die die = definition->second;
    Function function{std::string(name_of(die)), qualified_name(die), {}};
    if (dwarf_hasattr_integrate(&die, DW_AT_artificial) != 0) {
      // GCC counts a lambda's body among the functions that it wrote itself.
      if (!function.name.starts_with("operator()")) return std::nullopt;
      function = {"operator()", "lambda", {}};
    }
    read_locals(die, {}, function.locals);
    return function;
  }

  std::mutex mutex_;
  int file_;
  Dwarf* dwarf_;  // Null without debug information, which libdw's functions accept.
  Address bias_ = load_bias();
  std::unordered_set<Dwarf_Off> indexed_units_;
  std::unordered_map<Dwarf_Off, Dwarf_Die> parents_;
  std::unordered_map<Address, Dwarf_Die> definitions_;
  std::unordered_map<Address, std::optional<Function>> functions_;
  std::unordered_map<Address, record::Where> lines_;
};

DebugInfo::DebugInfo() : reader_(std::make_unique<Reader>()) {}
DebugInfo::~DebugInfo() = default;

const Function* DebugInfo::function_at(Address entry) { return reader_->function_at(entry); }
record::Where DebugInfo::line_at(Address code) { return reader_->line_at(code); }

}  // namespace lifeline::probe
