#include "probe/debug_info/debug_info.hpp"

#include <fcntl.h>
#include <link.h>
#include <unistd.h>

#include <algorithm>
#include <mutex>
#include <string_view>
#include <unordered_map>

#include "lifeline/record/immortal.hpp"
#include "probe/debug_info/dwarf.hpp"
#include "probe/debug_info/type_name.hpp"
#include "probe/debug_info/type_reader.hpp"

namespace lifeline::probe {
namespace {

using namespace dwarf;
using record::Form;
using Role = Function::Role;

/// Where the program itself was loaded, and where the calling thread's copies of its variables are.
dl_phdr_info loaded_program() {
  dl_phdr_info program{};
  dl_iterate_phdr(
      [](dl_phdr_info* first, std::size_t /*size*/, void* result) {
        *static_cast<dl_phdr_info*>(result) = *first;
        return 1;
      },
      &program);
  return program;
}

std::optional<std::ptrdiff_t> frame_offset_of(Dwarf_Die variable) {
  const auto location = location_of(variable);
  const bool is_simple =
      location.size() == 1 || (location.size() == 2 && location[1].atom == DW_OP_deref);
  if (!is_simple || location[0].atom != DW_OP_fbreg) return std::nullopt;
  return static_cast<std::ptrdiff_t>(location[0].number);
}

std::optional<Dwarf_Die> class_behind(Dwarf_Die parameter) {
  const auto pointer = type_of(parameter);
  if (!pointer || tag_of(*pointer) != DW_TAG_pointer_type) return std::nullopt;
  const auto target = type_of(*pointer);
  return target && is_class(tag_of(*target)) ? target : std::nullopt;
}

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

void read_form(std::span<const Dwarf_Die> parameters, Dwarf_Die type, Function& function) {
  std::vector<Dwarf_Die> written;
  for (const Dwarf_Die parameter : parameters.subspan(1)) {
    if (!is_one_of(name_of(parameter), {"__in_chrg", "__vtt_parm"})) written.push_back(parameter);
  }
  function.form = written.empty() ? Form::by_default : Form::value;
  const int reference = written.size() == 1 ? reference_to(written[0], type) : 0;
  if (reference == 0) return;
  function.source_offset = frame_offset_of(written[0]);
  if (function.name.ends_with('>') && !function.is_implicit) return;  // A template is neither.
  function.form = reference == DW_TAG_reference_type ? Form::copy : Form::move;
}

Position position_of(Dwarf_Line* line) {
  Position position;
  if (line == nullptr) return position;
  position.where.file = dwarf_linesrc(line, nullptr, nullptr);
  dwarf_lineno(line, &position.where.line);
  dwarf_linecol(line, &position.column);
  return position;
}

}  // namespace

bool Local::in_scope_at(Address code) const {
  return scope.empty() ||
         std::ranges::any_of(scope, [code](CodeRange range) { return range.contains(code); });
}

Address Static::address() const {
  static constinit thread_local Address thread_storage = 0;
  if (!is_per_thread) return place;
  if (thread_storage == 0) thread_storage = address_of(loaded_program().dlpi_tls_data);
  return thread_storage + place;
}

class DebugInfo::Reader {
 public:
  Reader() {
    for (const Dwarf_Die variable : index_.statics()) read_static(variable);
    close(file_);  // It is mapped, and the program's own files get the numbers they would untraced.
  }
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;
  ~Reader() { dwarf_end(dwarf_); }

  const Function* function_at(Address entry) {
    const std::lock_guard lock(mutex_);
    const auto [cached, is_new] = functions_.try_emplace(entry);
    std::optional<Function>& function = cached->second;
    if (is_new) function = read_function(entry);
    return function ? &*function : nullptr;
  }

  Position position_at(Address code) {
    const std::lock_guard lock(mutex_);
    const auto [cached, is_new] = positions_.try_emplace(code);
    if (is_new) cached->second = position_of(row_at(code));
    return cached->second;
  }

  Position position_before(Address code) {
    const std::lock_guard lock(mutex_);
    const int line = position_of(row_at(code)).where.line;
    Dwarf_Addr start = 0;
    while (dwarf_lineaddr(row_at(code), &start) == 0) {
      code = start + bias_ - 1;
      if (const Position other = position_of(row_at(code)); other.where.line != line) return other;
    }
    return {};
  }

  Position position_after(Address code, Address end) {
    const Position start = position_at(code);
    while (++code < end) {
      if (const Position other = position_at(code); !other.is_at(start)) return other;
    }
    return {};
  }

  [[nodiscard]] const std::vector<Static>& statics() const { return statics_; }

  const Type* template_argument(Address entry) {
    const std::lock_guard lock(mutex_);
    const auto function = index_.function_at(entry - bias_);
    if (!function) return nullptr;
    for (const Dwarf_Die child : children_of(*function)) {
      if (tag_of(child) == DW_TAG_template_type_parameter) return &types_.type_of(child);
    }
    return nullptr;
  }

  const Type& array_of(const Type& element, std::size_t count) {
    const std::lock_guard lock(mutex_);
    return types_.array_of(element, count);
  }

  const Type* class_named(std::string_view name) {
    const std::lock_guard lock(mutex_);
    const Type*& known = classes_[name];
    if (known == nullptr) known = types_.class_named(name);
    return known;
  }

 private:
  Dwarf_Line* row_at(Address code) {
    Dwarf_Die unit;
    if (dwarf_addrdie(dwarf_, code - bias_, &unit) == nullptr) return nullptr;
    return dwarf_getsrc_die(&unit, code - bias_);
  }

  void read_static(Dwarf_Die variable) {
    if (is_library_file(dwarf_decl_file(&variable)) || has(variable, DW_AT_artificial)) return;
    const auto location = location_of(variable);
    const bool is_per_thread = location.size() == 2;
    const Address place = location[0].number + (is_per_thread ? 0 : bias_);
    const auto is_same = [&](const Static& other) {
      return other.place == place && other.is_per_thread == is_per_thread;
    };
    if (std::ranges::any_of(statics_, is_same)) return;  // An inline variable is in every unit.
    statics_.push_back({readable_name(index_.qualified_name(variable)), &types_.type_of(variable),
                        place, is_per_thread});
  }

  [[nodiscard]] std::vector<CodeRange> ranges_of(Dwarf_Die block) const {
    std::vector<CodeRange> ranges;
    Dwarf_Addr base = 0;
    Dwarf_Addr start = 0;
    Dwarf_Addr end = 0;
    for (std::ptrdiff_t next = 0; (next = dwarf_ranges(&block, next, &base, &start, &end)) > 0;) {
      ranges.push_back({start + bias_, end + bias_});
    }
    return ranges;
  }

  void read_locals(Dwarf_Die block, const std::vector<CodeRange>& scope, Function& function) {
    for (Dwarf_Die child : children_of(block)) {
      const int tag = dwarf_tag(&child);
      if (tag == DW_TAG_lexical_block) read_locals(child, ranges_of(child), function);
      if (tag == DW_TAG_GNU_formal_parameter_pack) read_locals(child, scope, function);
      if (tag != DW_TAG_variable && tag != DW_TAG_formal_parameter) continue;
      const std::string_view name = name_of(child);
      if (name == "_Coro_actor_continue") function.is_resumption = true;
      const auto offset = frame_offset_of(child);
      if (!offset) {
        // In a frame that is realigned, places are given by registers.
        const auto location = location_of(child);
        function.has_lost_locals |= !location.empty() && location[0].atom >= DW_OP_breg0 &&
                                    location[0].atom <= DW_OP_breg31;
        continue;
      }
      const Type& type = types_.type_of(child);
      Local local{.name = std::string(name),
                  .type = &type,
                  .frame_offset = *offset,
                  .is_parameter = tag == DW_TAG_formal_parameter,
                  .is_elsewhere = location_of(child).size() == 2,
                  .is_hidden = name.empty() || name.starts_with("__") ||
                               (has(child, DW_AT_artificial) && name != "this"),
                  .scope = scope};
      if (name.empty() && !local.is_parameter) {  // The object behind a structured binding.
        local.name = "unnamed";
        local.is_hidden = local.is_elsewhere || type.kind == Type::Kind::reference ||
                          type.kind == Type::Kind::pointer;
      }
      local.refers_to_object = type.kind == Type::Kind::pointer && type.element != nullptr &&
                               is_traceable(*type.element) && !local.is_elsewhere &&
                               !local.is_hidden;
      dwarf_decl_line(&child, &local.line);
      function.locals.push_back(std::move(local));
    }
  }

  void read_library_function(Dwarf_Die die, Function& function) {
    function.role = Role::library;
    function.qualified_name = without_template_arguments(function.qualified_name);
    if (function.qualified_name.starts_with("std::__shared_ptr::") ||
        function.qualified_name.starts_with("std::__weak_ptr::")) {
      function.qualified_name.erase(std::string_view("std::").size(), 2);
    }
    const std::string name = without_template_arguments(function.name);
    if (is_one_of(name, {"make_unique", "make_shared", "allocate_shared", "lock"})) {
      function.result = &types_.type_of(die);
      function.changes_holder = holds_plain(*function.result);
    }
    const auto parameters = parameters_of(die);
    const auto subject = parameters.empty() ? std::nullopt : class_behind(parameters[0]);
    const auto offset = subject ? frame_offset_of(parameters[0]) : std::nullopt;
    if (!subject || !offset) return;
    // Of the library's inner classes, only these two have members that the user calls.
    const std::string type = without_template_arguments(name_of(*subject));
    if (type.starts_with('_') && !is_one_of(type, {"__shared_ptr", "__weak_ptr"})) return;
    function.subject = &types_.read(*subject);
    function.subject_offset = *offset;
    const bool may_change =
        name.starts_with('~') || is_constructor(die, *subject) ||
        is_one_of(name, {"operator=", "reset", "release", "swap", "push_back", "emplace_back",
                         "pop_back", "insert", "emplace", "erase", "clear", "resize", "reserve",
                         "assign", "shrink_to_fit"});
    function.changes_holder |= may_change && holds_plain(*function.subject);
    function.moves_holders =
        function.subject->kind == Type::Kind::vector &&
        is_library_holder(*function.subject->element) &&
        (is_constructor(die, *subject) || is_one_of(name, {"operator=", "swap"}));
  }

  /// For a member function: what it is to its class.
  void read_method(Dwarf_Die die, Function& function) {
    const auto parameters = parameters_of(die);
    if (parameters.empty() || !has(parameters[0], DW_AT_artificial)) return;
    const auto type = class_behind(parameters[0]);
    const auto offset = frame_offset_of(parameters[0]);
    if (!type || !offset) return;
    function.subject = &types_.read(*type);
    function.subject_offset = *offset;
    function.is_virtual = has(die, DW_AT_virtuality);
    if (!is_plain(*function.subject) || function.subject->is_coroutine_frame) return;
    if (function.name.starts_with('~')) {
      // The deleting destructor only calls the real one and then operator delete.
      const bool deletes = function.is_virtual && symbol_of(die).ends_with("D0Ev");
      function.role = deletes ? Role::helper : Role::destructor;
    } else if (without_template_arguments(function.name) == "operator=") {
      function.role = Role::assignment;
      read_form(parameters, *type, function);
    } else if (is_constructor(die, *type)) {
      function.role = Role::constructor;
      read_form(parameters, *type, function);
    }
  }

  std::optional<Function> read_function(Address entry) {
    const auto definition = index_.function_at(entry - bias_);
    if (!definition) return std::nullopt;
    Dwarf_Die die = *definition;
    Function function{std::string(name_of(die)), readable_name(index_.qualified_name(die))};
    Dwarf_Addr end = 0;
    dwarf_highpc(&die, &end);
    function.code = {entry, end + bias_};
    if (is_library_file(position_of(row_at(entry)).where.file)) {
      read_library_function(die, function);
      return function;
    }

    read_locals(die, {}, function);
    function.result = &types_.type_of(die);
    function.is_defaulted = has(die, DW_AT_defaulted) && !has(die, DW_AT_artificial);
    function.is_implicit = has(die, DW_AT_artificial) || function.is_defaulted;
    if (has(die, DW_AT_artificial) && !function.is_resumption) {
      const bool initializes =
          function.name.starts_with("__static_init") || function.name == "__tls_init";
      function.role = initializes ? Role::initializer : Role::helper;
      // GCC counts a lambda's body among the functions that it wrote itself.
      if (function.name.starts_with("operator()")) {
        function.name = "operator()";
        function.qualified_name = "lambda";
        function.role = Role::ordinary;
      }
    }
    read_method(die, function);
    return function;
  }

  std::mutex mutex_;
  int file_ = open("/proc/self/exe", O_RDONLY | O_CLOEXEC);
  Dwarf* dwarf_ = dwarf_begin(file_, DWARF_C_READ);  // Null without debug information.
  Address bias_ = loaded_program().dlpi_addr;
  Index index_{dwarf_};
  TypeReader types_{index_};
  std::vector<Static> statics_;
  std::unordered_map<Address, std::optional<Function>> functions_;
  std::unordered_map<Address, Position> positions_;
  std::unordered_map<std::string_view, const Type*> classes_;
};

DebugInfo::DebugInfo() : reader_(std::make_unique<Reader>()) {}
DebugInfo::~DebugInfo() = default;

const Function* DebugInfo::function_at(Address entry) { return reader_->function_at(entry); }
Position DebugInfo::position_at(Address code) { return reader_->position_at(code); }
Position DebugInfo::position_before(Address code) { return reader_->position_before(code); }
const std::vector<Static>& DebugInfo::statics() { return reader_->statics(); }

Position DebugInfo::position_after(Address code, Address end) {
  return reader_->position_after(code, end);
}

const Type* DebugInfo::template_argument(Address entry) {
  return reader_->template_argument(entry);
}

const Type& DebugInfo::array_of(const Type& element, std::size_t count) {
  return reader_->array_of(element, count);
}

const Type* DebugInfo::class_named(std::string_view name) { return reader_->class_named(name); }

DebugInfo& debug_info() { return record::immortal<DebugInfo>(); }

}  // namespace lifeline::probe
