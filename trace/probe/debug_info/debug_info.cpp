#include "probe/debug_info/debug_info.hpp"

#include <fcntl.h>
#include <link.h>
#include <unistd.h>

#include <algorithm>
#include <mutex>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "lifeline/record/immortal.hpp"
#include "probe/debug_info/dwarf.hpp"
#include "probe/debug_info/function_reader.hpp"
#include "probe/debug_info/slots.hpp"
#include "probe/debug_info/type_name.hpp"
#include "probe/debug_info/type_reader.hpp"

namespace lifeline::probe {
namespace {

using namespace dwarf;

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

  void add_slots(const Function& function, std::string_view text) {
    const std::lock_guard lock(mutex_);
    std::optional<Function>& own = functions_.at(function.code.start);
    if (own && !std::exchange(own->has_been_entered, true)) read_slots(text, *own);
  }

  bool is_probed(Address code) {
    const std::lock_guard lock(mutex_);
    const auto function = index_.function_below(code - bias_);
    Dwarf_Die die = function.value_or(Dwarf_Die{});
    return function && dwarf_haspc(&die, code - bias_) > 0;
  }

  Position position_at(Address code) {
    const std::lock_guard lock(mutex_);
    const auto [cached, is_new] = positions_.try_emplace(code);
    if (is_new) {
      const Position own = position_of(row_at(code));
      cached->second = is_library_path(own.where.file) ? inlining_call(code).value_or(own) : own;
    }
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

  const Type* built_in_type(std::string_view name, std::size_t stars) {
    const std::lock_guard lock(mutex_);
    const auto found = std::ranges::find_if(index_.base_types(), [&](Dwarf_Die type) {
      return readable_name(name_of(type)) == (name == "unsigned" ? "unsigned int" : name);
    });
    if (found == index_.base_types().end()) return nullptr;
    const Type* type = &types_.read(*found);
    for (; stars > 0; --stars) type = &types_.pointer_to(*type);
    return type;
  }

  const std::vector<const Type*>& aggregates_of_size(std::size_t size) {
    const std::lock_guard lock(mutex_);
    const auto [entry, is_new] = aggregates_.try_emplace(size);
    for (const Dwarf_Die die : is_new ? index_.classes_of_size(size) : std::vector<Dwarf_Die>()) {
      const Type* type = types_.is_users(die) ? &types_.read(die) : nullptr;
      if (type != nullptr && is_plain(*type) && !type->has_constructor &&
          std::ranges::find(entry->second, type) == entry->second.end()) {
        entry->second.push_back(type);
      }
    }
    return entry->second;
  }

  bool has_list_of(const Type& element) {
    const std::lock_guard lock(mutex_);
    const auto [entry, is_new] = lists_.try_emplace(&element);
    if (!is_new) return entry->second;
    const std::string wanted = "initializer_list<" + element.name + ">";
    entry->second = std::ranges::any_of(index_.classes_of_size(sizeof(std::initializer_list<int>)),
                                        [&](Dwarf_Die type) {
                                          return name_of(type).starts_with("initializer_list<") &&
                                                 readable_name(name_of(type)) == wanted;
                                        });
    return entry->second;
  }

  bool has_unprobed_destructor(const Type& type) {
    // DWARF names the destructor by a symbol that no code has. D2 is one that all versions have.
    std::string symbol = type.destructor_symbol;
    const auto at = symbol.rfind("D4");
    if (at == std::string::npos) return false;
    symbol[at + 1] = '2';
    std::unique_lock lock(mutex_);
    const auto [entry, is_new] = destructors_.try_emplace(&type);
    if (is_new) entry->second = address_of_symbol(symbol, bias_);
    const Address code = entry->second;
    lock.unlock();
    return code != 0 && !is_probed(code);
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

  /// Even without optimisation, some of the library's functions are compiled into their callers.
  /// Returns the user's call of the one that `code` is in.
  std::optional<Position> inlining_call(Address code) {
    std::optional<Position> found;
    for (auto scope = index_.function_below(code - bias_); scope;) {
      std::vector<Dwarf_Die> children = children_of(*scope);
      const auto inner = std::ranges::find_if(children, [&](Dwarf_Die& child) {
        return tag_of(child) != DW_TAG_subprogram && dwarf_haspc(&child, code - bias_) > 0;
      });
      if (inner == children.end()) break;
      scope = *inner;
      const char* file = call_file_of(*inner);
      if (is_library_path(file)) continue;
      found = {{file, static_cast<int>(number_of(*inner, DW_AT_call_line).value_or(0))},
               static_cast<int>(number_of(*inner, DW_AT_call_column).value_or(0))};
    }
    return found;
  }

  void read_static(Dwarf_Die variable) {
    if (is_library_path(dwarf_decl_file(&variable)) || has(variable, DW_AT_artificial)) return;
    const auto location = location_of(variable);
    const bool is_per_thread = location.size() == 2;
    const Address place = location[0].number + (is_per_thread ? 0 : bias_);
    const auto is_same = [&](const Static& other) {
      return other.place == place && other.is_per_thread == is_per_thread;
    };
    if (std::ranges::any_of(statics_, is_same)) return;  // An inline variable is in every unit.
    record::Where where{dwarf_decl_file(&variable)};
    dwarf_decl_line(&variable, &where.line);
    const auto parent = index_.parent_of(variable);
    const bool is_in_function =
        parent && (tag_of(*parent) == DW_TAG_subprogram || tag_of(*parent) == DW_TAG_lexical_block);
    statics_.push_back({readable_name(index_.qualified_name(variable)), &types_.type_of(variable),
                        place, is_per_thread, is_in_function, where});
  }

  std::optional<Function> read_function(Address entry) {
    const auto definition = index_.function_at(entry - bias_);
    if (!definition) return std::nullopt;
    const bool is_library = is_library_path(position_of(row_at(entry)).where.file);
    return FunctionReader(index_, types_, bias_).read(*definition, is_library);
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
  std::unordered_map<std::size_t, std::vector<const Type*>> aggregates_;
  std::unordered_map<const Type*, Address> destructors_;
  std::unordered_map<const Type*, bool> lists_;
};

DebugInfo::DebugInfo() : reader_(std::make_unique<Reader>()) {}
DebugInfo::~DebugInfo() = default;

const Function* DebugInfo::function_at(Address entry) { return reader_->function_at(entry); }
Position DebugInfo::position_at(Address code) { return reader_->position_at(code); }
Position DebugInfo::position_before(Address code) { return reader_->position_before(code); }
const std::vector<Static>& DebugInfo::statics() { return reader_->statics(); }

bool DebugInfo::is_probed(Address code) { return reader_->is_probed(code); }

void DebugInfo::add_slots(const Function& function, std::string_view text) {
  reader_->add_slots(function, text);
}

const Type* DebugInfo::built_in_type(std::string_view name, std::size_t stars) {
  return reader_->built_in_type(name, stars);
}

const std::vector<const Type*>& DebugInfo::aggregates_of_size(std::size_t size) {
  return reader_->aggregates_of_size(size);
}

bool DebugInfo::has_list_of(const Type& element) { return reader_->has_list_of(element); }

bool DebugInfo::has_unprobed_destructor(const Type& type) {
  return reader_->has_unprobed_destructor(type);
}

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
