// Sees each throw, catch and terminate as it happens. The linker's --wrap sends the program's calls
// into the C++ runtime here; without those options this file is never linked in.
#include <cxxabi.h>

#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <memory>
#include <string>
#include <string_view>
#include <typeinfo>
#include <utility>

#include "lifeline/record/exceptions.hpp"
#include "lifeline/record/probe.hpp"

namespace {

std::string readable_name(const std::type_info& type) {
  const std::unique_ptr<char, decltype(&std::free)> name(
      abi::__cxa_demangle(type.name(), nullptr, nullptr, nullptr), &std::free);
  std::string_view text = name ? name.get() : type.name();
  // std::throw_with_nested throws a class of the library's that derives from the program's.
  constexpr std::string_view kNesting = "std::_Nested_exception<";
  if (text.starts_with(kNesting)) {
    text.remove_prefix(kNesting.size());
    text.remove_suffix(text.ends_with(" >") ? 2 : 1);
  }
  return std::string(text);
}

const char* message_of([[maybe_unused]] void* exception,
                       [[maybe_unused]] const std::type_info& type) {
#ifdef __GLIBCXX__
  // The test that `catch (std::exception&)` makes. It moves the pointer to that base.
  if (typeid(std::exception).__do_catch(&type, &exception, 1)) {
    const auto& standard = *static_cast<const std::exception*>(exception);
    lifeline::record::Probe* probe = lifeline::record::attached_probe;
    const char* message = probe != nullptr ? probe->message_of(standard) : standard.what();
    if (message != nullptr) return message;
  }
#endif
  return "";
}

// The exception that `__wrap___cxa_throw` has reported and is handing on.
constinit thread_local const void* wrapped_exception = nullptr;

// The runtime's own calls of std::terminate pass no hook, so while recording the real terminate
// handler is ours. The program sets and gets this one.
constinit std::atomic<std::terminate_handler> programs_handler = nullptr;
constinit std::terminate_handler default_handler = nullptr;

[[noreturn]] void on_terminate() {
  if (lifeline::record::recording()) lifeline::record::report_terminate();
  programs_handler.load()();
  std::abort();
}

}  // namespace

void lifeline::record::report_unwrapped_throw(void* exception, const std::type_info& type) {
  if (std::exchange(wrapped_exception, nullptr) == exception) return;
  report_throw(readable_name(type), message_of(exception, type));
}

#ifdef __GLIBCXX__
void lifeline::record::report_stored_throw(const std::exception_ptr& exception) {
  const std::type_info& type = *exception.__cxa_exception_type();
  if (is_injection(exception)) {
    report_rethrow(readable_name(type), exception);
    return;
  }
  void* object = nullptr;  // Its address is all that an exception_ptr holds.
  std::memcpy(static_cast<void*>(&object), static_cast<const void*>(&exception), sizeof object);
  report_throw(readable_name(type), message_of(object, type));
}
#endif

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the linker's names.
extern "C" {

[[noreturn]] void __real___cxa_throw(void* exception, std::type_info* type, void (*destroy)(void*));
[[noreturn]] void __real___cxa_rethrow();
void* __real___cxa_begin_catch(void* exception) noexcept;
[[noreturn]] void __real__ZSt9terminatev() noexcept;
std::terminate_handler __real__ZSt13set_terminatePFvvE(std::terminate_handler handler) noexcept;
std::terminate_handler __real__ZSt13get_terminatev() noexcept;

// Where Clang sends an exception that leaves a noexcept function. Its first instructions begin a
// catch that is none of the program's.
#if defined(__ELF__) || defined(__clang__)
[[gnu::weak]] void __clang_call_terminate(void* exception) noexcept;
#define LIFELINE_CLANG_TERMINATE reinterpret_cast<std::uintptr_t>(&__clang_call_terminate)
#else
#define LIFELINE_CLANG_TERMINATE 0  // MinGW's GCC cannot leave a weak symbol undefined.
#endif

[[noreturn]] void __wrap___cxa_throw(void* exception, std::type_info* type,
                                     void (*destroy)(void*)) {
  if (lifeline::record::recording()) {
    lifeline::record::report_throw(readable_name(*type), message_of(exception, *type));
    wrapped_exception = exception;
  }
  __real___cxa_throw(exception, type, destroy);
}

[[noreturn]] void __wrap___cxa_rethrow() {
  if (lifeline::record::recording()) {
    // The unwinding that ends a thread is no C++ exception, and has no type to read.
    if (const std::exception_ptr exception = std::current_exception()) {
      lifeline::record::report_rethrow(readable_name(*abi::__cxa_current_exception_type()),
                                       exception);
    }
  }
  __real___cxa_rethrow();
}

void* __wrap___cxa_begin_catch(void* exception) noexcept {
  const auto caller = reinterpret_cast<std::uintptr_t>(__builtin_return_address(0));
  const bool terminating = caller - LIFELINE_CLANG_TERMINATE <= 16;
  if (!terminating && lifeline::record::recording()) lifeline::record::report_catch(exception);
  return __real___cxa_begin_catch(exception);
}

[[noreturn]] void __wrap__ZSt9terminatev() noexcept {
  if (lifeline::record::recording()) lifeline::record::report_terminate();
  __real__ZSt9terminatev();
}

// Where a statically linked runtime sends an exception that leaves a noexcept function. Its own
// version would show as a catch, and not every shared runtime exports it.
[[noreturn]] void __wrap___cxa_call_terminate(void* exception) noexcept {
  if (exception != nullptr) __real___cxa_begin_catch(exception);
  __wrap__ZSt9terminatev();
}

std::terminate_handler __wrap__ZSt13set_terminatePFvvE(std::terminate_handler handler) noexcept {
  if (default_handler == nullptr) return __real__ZSt13set_terminatePFvvE(handler);
  return programs_handler.exchange(handler != nullptr ? handler : default_handler);
}

std::terminate_handler __wrap__ZSt13get_terminatev() noexcept {
  return default_handler != nullptr ? programs_handler.load() : __real__ZSt13get_terminatev();
}

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace {

[[gnu::constructor(102)]] void watch_terminate() {
  if (!lifeline::record::recording()) return;
  default_handler = __real__ZSt13set_terminatePFvvE(on_terminate);
  programs_handler = default_handler;
}

}  // namespace
