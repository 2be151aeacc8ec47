#include "probe/hooks/throw_path.hpp"

#include <dlfcn.h>
#include <gnu/libc-version.h>
#include <unwind.h>

#include <map>
#include <mutex>
#include <utility>

#include "lifeline/record/immortal.hpp"
#include "probe/hooks/exception_specification.hpp"
#include "probe/hooks/exception_table.hpp"
#include "probe/storage/process_memory.hpp"

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the linker's names.
extern "C" int __real_main(int count, char** arguments, char** environment);
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace lifeline::probe {
namespace {

/// Calls `visit` with each frame from that of `caller` outwards, for as long as it returns true.
template <class Visit>
void visit_frames(Address caller, Visit visit) {
  auto step = [&, has_started = false](_Unwind_Context* context) mutable {
    const Address next = _Unwind_GetIP(context);
    has_started = has_started || next == caller;
    return !has_started ||
           visit(WaitingFrame{_Unwind_GetRegionStart(context), next - 1,
                              address_of(_Unwind_GetLanguageSpecificData(context)), 0});
  };
  _Unwind_Backtrace(
      [](_Unwind_Context* context, void* argument) {
        const bool goes_on = (*static_cast<decltype(step)*>(argument))(context);
        return goes_on ? _URC_NO_REASON : _URC_END_OF_STACK;
      },
      &step);
}

const void* library_around(const void* address) {
  Dl_info info{};
  return dladdr(address, &info) != 0 ? info.dli_fbase : nullptr;
}

/// It calls back for exit handlers, signals and new threads, and none of those may throw.
bool is_in_c_library(Address code) {
  return library_around(pointer_to(code)) == library_around(gnu_get_libc_version());
}

Reception find_reception(WaitingFrame frame, const std::type_info& thrown) {
  if (!is_in_program_code(frame.code)) {
    return is_in_c_library(frame.code) ? Reception::refused : reception_in(frame, thrown);
  }
  const Function* function = debug_info().function_at(frame.entry);
  if (function == nullptr) return reception_in(frame, thrown);
  // A coroutine hands every exception to its promise, which may well terminate.
  if (function->is_resumption) return Reception::refused;
  frame.end = function->code.end;
  const Reception reception = reception_in(frame, thrown);
  const bool leaves_destructor = reception == Reception::passes && function->name.starts_with('~');
  return leaves_destructor ? Reception::refused : reception;
}

Reception known_reception(const WaitingFrame& frame, const std::type_info& thrown) {
  struct Receptions {
    std::mutex mutex;
    std::map<std::pair<Address, const std::type_info*>, Reception> known;
  };
  auto& receptions = record::immortal<Receptions>();
  const std::lock_guard lock(receptions.mutex);
  const auto [entry, is_new] = receptions.known.try_emplace({frame.code, &thrown});
  if (is_new) entry->second = find_reception(frame, thrown);
  return entry->second;
}

/// These copy the user's value. All else in Lifeline allocates for the recorder, or for an
/// instance, whose point is its new-instance.
bool stores_in_field(std::string_view function) {
  return function == "lifeline::Field::Incoming::Incoming" ||
         function == "lifeline::Field::operator=" || function == "lifeline::Field::operator+=";
}

bool is_lifelines(std::string_view function) {
  return function.find("lifeline") != std::string_view::npos || function.starts_with("__wrap_");
}

}  // namespace

std::optional<Client> client_of_allocation(Address caller) {
  std::optional<Client> client;
  std::string_view via;
  bool is_direct = true;
  visit_frames(caller, [&](const WaitingFrame& frame) {
    if (!is_in_program_code(frame.code)) {
      via = {};
    } else if (const Function* function = debug_info().function_at(frame.entry); !function) {
      return false;
    } else if (function->role == Function::Role::library) {
      via = function->qualified_name;
      if (is_lifelines(via) && !stores_in_field(via)) return false;
      if (is_lifelines(via) || via.find("::_") != std::string_view::npos) via = {};
    } else if (function->role != Function::Role::helper) {
      client = {debug_info().position_at(frame.code).where, via, is_direct};
      return false;
    }
    is_direct = false;
    return true;
  });
  return client;
}

bool may_throw_to(Address caller, const std::type_info& thrown) {
  bool is_safe = false;
  visit_frames(caller, [&](const WaitingFrame& frame) {
    const Reception reception = known_reception(frame, thrown);
    if (reception == Reception::refused) return false;
    // The hook at the end of `main` gives it a table, unless it was compiled with -fno-exceptions.
    const bool is_main = frame.entry == reinterpret_cast<Address>(&__real_main);
    if (is_main && frame.table == 0) return false;
    is_safe = reception == Reception::caught || is_main;
    return !is_safe;
  });
  return is_safe;
}

bool is_allowed_to_throw(const Function& member, Address caller) {
  if (is_declared_without_noexcept(member)) return true;
  bool is_expected = false;
  visit_frames(caller, [&](const WaitingFrame& frame) {
    is_expected = expects_exception(frame, member.code.start);
    return false;
  });
  return is_expected;
}

}  // namespace lifeline::probe
