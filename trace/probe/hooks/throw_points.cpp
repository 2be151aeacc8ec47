#include "probe/hooks/throw_points.hpp"

#include <atomic>
#include <charconv>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <new>
#include <string>

#include "lifeline/object/tracing.hpp"
#include "lifeline/record/event.hpp"
#include "lifeline/record/exceptions.hpp"
#include "lifeline/record/span.hpp"
#include "probe/hooks/throw_path.hpp"
#include "probe/hooks/unwinding_hooks.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/thread.hpp"

namespace lifeline {

/// What is injected where a std::bad_alloc would make no sense.
class InjectedException : public std::exception {
 public:
  /// `message` lives as long as the program.
  explicit InjectedException(const char* message) : message_(message) {}
  [[nodiscard]] const char* what() const noexcept override { return message_; }

 private:
  const char* message_;
};

namespace probe {
namespace {

/// Points do not count towards the limit on events, so they have one of their own.
constexpr std::uint64_t kMostPoints = 10'000;

constinit std::atomic<std::uint64_t> points_passed = 0;

/// Zero for none.
std::uint64_t chosen_point() {
  static const std::uint64_t kChosen = [] {
    const char* setting = std::getenv("LIFELINE_THROW_AT");
    const std::string_view text = setting != nullptr ? setting : "";
    std::uint64_t number = 0;
    const char* end = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
    return end == text.data() + text.size() ? number : 0;
  }();
  return kChosen;
}

/// The program must then have been compiled with -fnon-call-exceptions. Without that, GCC sees that
/// a member throws nothing, and leaves out the code that would clean up after it.
bool throws_in_members() {
  static const bool kIsWanted = [] {
    const char* setting = std::getenv("LIFELINE_THROW_IN_MEMBERS");
    return setting != nullptr && std::strcmp(setting, "1") == 0;
  }();
  return kIsWanted;
}

bool takes_points() { return points_passed <= kMostPoints && Busy::may_start(); }

/// Returns whether it is the chosen one.
bool list_point(std::string_view what, record::Where where) {
  const auto lock = lock_objects();  // So that the numbers follow the order of the events.
  const std::uint64_t number = ++points_passed;
  if (number > kMostPoints) {
    record::Event::late("point").flag("more").write();
    return false;
  }
  record::Event::late("point").text("what", what).at(where).write();
  return number == chosen_point();
}

/// Past the hooks on `throw`, which would record it as the program's own. See
/// `throw_unrecorded` for `caller`.
template <class Exception>
[[noreturn]] void inject(const Exception& exception, std::string_view type, record::Where where,
                         Address caller = 0) {
  std::exception_ptr injected;
  {
    const Busy busy;
    injected = std::make_exception_ptr(exception);
  }
  record::report_injection(injected, type, exception.what(), where);
  throw_unrecorded(injected, caller);
}

std::string allocation_phrase(const Client& client) {
  if (client.is_direct) return "an allocation by new";
  if (client.via.ends_with("::basic_string")) return "an allocation for a new string";
  return "an allocation in " +
         std::string(client.via.empty() ? "the standard library" : client.via);
}

std::string step_phrase(record::LifeStep step, std::string_view type) {
  std::string phrase = step == record::LifeStep::constructor ? "the " : "";
  return phrase.append(name_of(step)).append(" of ").append(type);
}

bool is_written_member(const Function& function) {
  return !function.is_implicit && (function.role == Function::Role::constructor ||
                                   function.role == Function::Role::assignment);
}

/// Like "the copy assignment of Car".
std::string member_phrase(const Function& member) {
  const bool assigns = member.role == Function::Role::assignment;
  std::string phrase = "the ";
  if (member.form != record::Form::none && member.form != record::Form::value) {
    phrase.append(name_of(member.form)).append(" ");
  }
  return phrase.append(assigns ? "assignment of " : "constructor of ").append(member.subject->name);
}

/// The text lives as long as the program.
const char* message_for(const std::string& what) {
  struct Message : std::string {};
  return record::immortal<Message>().assign("injected in " + what).c_str();
}

}  // namespace

void pass_allocation_point(Address caller) {
  // What a new-instance allocates belongs to that step's point.
  if (!takes_points() || known_thread() == nullptr || detail::Expected::innermost() != 0) return;
  record::Where where;
  {
    const Busy busy;
    const auto client = client_of_allocation(caller);
    if (!client || !may_throw_to(caller, typeid(std::bad_alloc))) return;
    if (client->is_direct) {  // The allocation itself is about to look, so this adds no step.
      const auto lock = lock_objects();
      this_thread().locate();
      detect_changes({});
    }
    where = client->where;
    if (!list_point(allocation_phrase(*client), where)) return;
  }
  inject(std::bad_alloc(), "std::bad_alloc", where);
}

void pass_step_point(Address caller, record::LifeStep step, std::string_view type, bool has_body) {
  if (!takes_points()) return;
  const bool allocates = step == record::LifeStep::new_instance;
  record::attached_probe->catch_up();
  record::Where where;
  const char* message = nullptr;
  {
    const Busy busy;
    if (!may_throw_to(caller, allocates ? typeid(std::bad_alloc) : typeid(InjectedException))) {
      return;
    }
    // The library has steps of its own, such as those of Interfaced.
    where = has_body && record::Span::has_had_body() ? this_thread().end_of_body
                                                     : this_thread().where();
    const std::string what = step_phrase(step, type);
    if (!list_point(what, where)) return;
    message = message_for(what);
  }
  if (allocates) inject(std::bad_alloc(), "std::bad_alloc", where);
  inject(InjectedException(message), "lifeline::InjectedException", where);
}

void pass_member_point(void* entry, void* caller) {
  if (!throws_in_members() || !takes_points() || known_thread() == nullptr) return;
  record::Where where;
  const char* message = nullptr;
  {
    const Busy busy;
    const Function* member = debug_info().function_at(address_of(entry));
    if (member == nullptr || !is_written_member(*member) ||
        !is_allowed_to_throw(*member, address_of(caller)) ||
        !may_throw_to(address_of(caller), typeid(InjectedException))) {
      return;
    }
    {
      const auto lock = lock_objects();
      this_thread().locate();
    }
    where = this_thread().where();
    const std::string what = member_phrase(*member);
    if (!list_point(what, where)) return;
    message = message_for(what);
  }
  inject(InjectedException(message), "lifeline::InjectedException", where, address_of(caller));
}

}  // namespace probe
}  // namespace lifeline

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the linker's names.
// NOLINTNEXTLINE(readability-redundant-declaration): only when the files are compiled together.
extern "C" int __real_main(int count, char** arguments, char** environment);

/// Without a handler the runtime would terminate and unwind nothing, so this is the injected
/// exception's last one. Exceptions of other types do not see it.
extern "C" int __wrap_main(int count, char** arguments, char** environment) {
  using namespace lifeline;
  if (!record::recording() || probe::chosen_point() == 0) {
    return __real_main(count, arguments, environment);
  }
  struct Attempt {
    ~Attempt() {
      if (std::uncaught_exceptions() > 0) record::expect_own_catch();
    }
  };
  try {
    const Attempt attempt;
    return __real_main(count, arguments, environment);
  } catch (const InjectedException&) {
    record::report_escape();
  } catch (const std::bad_alloc&) {
    if (!record::is_injection(std::current_exception())) {
      record::hold_exception();
      std::terminate();
    }
    record::report_escape();
  }
  return EXIT_FAILURE;
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
