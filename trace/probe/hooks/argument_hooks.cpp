// Checks what a function of the compiled libraries is about to read and write, by its row in
// library/compiled_functions.hpp.
#include <algorithm>
#include <cctype>
#include <charconv>
#include <cstring>
#include <limits>
#include <optional>

#include "probe/hooks/access_hooks.hpp"
#include "probe/hooks/stubs.hpp"
#include "probe/library/compiled_functions.hpp"
#include "probe/library/layouts.hpp"
#include "probe/misuse/assertions.hpp"
#include "probe/misuse/report.hpp"
#include "probe/misuse/storage_name.hpp"
#include "probe/objects/calls.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/guard.hpp"
#include "probe/objects/stack_limit.hpp"
#include "probe/objects/touches.hpp"
#include "probe/storage/remains.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();

/// Hands out the arguments that follow a format, in order.
class FormatArguments {
 public:
  FormatArguments(const CallArguments& arguments, std::size_t first)
      : arguments_(arguments), registers_(first) {}

  Address next() {
    return registers_ < arguments_.registers.size() ? arguments_.registers.at(registers_++)
                                                    : arguments_.stack[stack_++];
  }

  void skip_real() {
    if (reals_++ >= CallArguments::kRealRegisters) ++stack_;
  }

 private:
  const CallArguments& arguments_;
  std::size_t registers_;
  std::size_t reals_ = 0;
  std::size_t stack_ = 0;
};

/// One `%` of a format, up to its letter.
struct Conversion {
  std::string_view details;
  char letter;
};

/// Nothing at the end, and where the arguments can no longer be told apart.
std::optional<Conversion> next_conversion(std::string_view& format) {
  while (true) {
    format.remove_prefix(std::min(format.find('%'), format.size()));
    const std::size_t end = format.find_first_not_of("0123456789.*-+ #'hlqjzt", 1);
    if (format.empty() || end == std::string_view::npos) return std::nullopt;
    const Conversion conversion{format.substr(1, end - 1), format[end]};
    format.remove_prefix(end + 1);
    if (conversion.letter == '%') continue;
    const bool is_known =
        std::string_view("diouxXcspnfFeEgGaA").find(conversion.letter) != std::string_view::npos;
    return is_known ? std::optional(conversion) : std::nullopt;
  }
}

/// The most bytes that a `%s` reads. It takes the arguments that a `*` stands for.
std::size_t precision_of(std::string_view details, FormatArguments& values) {
  const std::size_t point = details.find('.');
  if (details.substr(0, point).find('*') != std::string_view::npos) values.next();
  if (point == std::string_view::npos) return kUnlimited;
  details.remove_prefix(point + 1);
  if (details.starts_with('*')) {
    const auto number = static_cast<int>(values.next());
    return number < 0 ? kUnlimited : static_cast<std::size_t>(number);
  }
  std::size_t most = 0;
  std::from_chars(details.data(), details.data() + details.size(), most);
  return most;
}

class ArgumentCheck {
 public:
  ArgumentCheck(const CompiledFunction& function, const CallArguments& arguments, Address caller)
      : function_(function), arguments_(arguments), caller_(caller) {
    for (std::size_t i = 0; i < function.arguments.size(); ++i) {
      if (function.arguments[i] == 'n') count_ = (count_ == kUnlimited ? 1 : count_) * at(i);
    }
  }

  /// What is read comes first: the length of a string tells how much is written.
  void run() {
    const std::string_view letters = function_.arguments;
    for (std::size_t i = 0; i < letters.size(); ++i) check_read(letters[i], i);
    for (std::size_t i = 0; i < letters.size(); ++i) check_write(letters[i], at(i));
  }

 private:
  [[nodiscard]] Address at(std::size_t index) const { return arguments_.registers.at(index); }

  // NOLINTNEXTLINE(readability-make-member-function-const): it may record a misuse.
  bool check(Address start, std::size_t size, bool is_write) {
    return check_access({start, size}, is_write, caller_, function_.name);
  }

  /// Returns its length. Only the string functions take null for a mistake.
  std::size_t check_text(Address text, std::size_t most) {
    const bool takes_null = !function_.name.starts_with("str") && function_.name != "puts";
    if (most == 0 || (text == 0 && takes_null)) return 0;
    if (!is_possible(text) || state_at(text) == ByteState::forbidden) {
      check(text, 1, false);
      return 0;
    }
    const std::size_t length = strnlen(pointer_to(text), most);
    check(text, std::min(length + 1, most), false);
    return length;
  }

  void check_string(Address string) {
    if (!check(string, sizeof(std::string), false)) return;
    const Extent text = characters_of(string);
    check(text.start, text.size, false);
  }

  /// It reads both strings as far as the first difference.
  void check_comparison() {
    const bool ignores_case = function_.name.find("case") != std::string_view::npos;
    const auto letter_at = [ignores_case](Address address) {
      const int letter = load<unsigned char>(address);
      return ignores_case ? std::tolower(letter) : letter;
    };
    if (count_ == 0 || !check(at(0), 1, false) || !check(at(1), 1, false)) return;
    std::size_t last = 0;
    while (last + 1 < count_ && letter_at(at(0) + last) != 0 &&
           letter_at(at(0) + last) == letter_at(at(1) + last))
      ++last;
    check(at(0), last + 1, false);
    check(at(1), last + 1, false);
  }

  void check_read(char letter, std::size_t index) {
    const Address value = at(index);
    if (letter == 'o' && value != 0) check(value, 1, false);
    if (letter == 's') length_ = check_text(value, kUnlimited);
    if (letter == 't') length_ = check_text(value, count_);
    if (letter == 'g') check_string(value);
    if (letter == 'x' && index == 0) check_comparison();
    if (letter == 'f' || letter == 'F') check_format(index, letter == 'F');
    if (letter != 'b') return;
    std::size_t size = count_;
    if (function_.arguments.find('c') != std::string_view::npos && size != 0 &&
        check(value, 1, false)) {
      const void* stop = std::memchr(pointer_to(value), static_cast<int>(at(index + 1)), size);
      if (stop != nullptr) size = address_of(stop) - value + 1;
    }
    check(value, size, false);
  }

  void check_write(char letter, Address value) {
    if (letter == 'O' && value != 0) check(value, 1, true);
    if (letter == 'I') check_input({value, count_}, caller_, function_.name);
    if (letter == 'B') check(value, count_, true);
    if (letter == 'S') check(value, length_ + 1, true);
    if (letter == 'A') check(value + check_text(value, kUnlimited), length_ + 1, true);
    if (letter == 'P' && value != 0) check(value, std::min(length_ + 1, count_), true);
    if (letter == 'N' && first_unusable({value, count_})) {
      {
        const Busy busy;
        // A pool links its free slots by objects of its own, and says itself when one is in use
        // again.
        const auto remains = remains_around(value);
        if (remains && remains->proof == Remains::Proof::store) return;
        clear_remains({value, count_});
      }
      if (value != 0) check(value, count_, true);
    }
  }

  void check_scanned(Address target, char letter) {
    if (letter == 's') {
      check_input({target, kUnlimited}, caller_, function_.name);
    } else {
      check(target, 1, true);
    }
  }

  /// Leaves in `length_` how long the text is at least.
  void check_format(std::size_t index, bool scans) {
    std::string_view format(pointer_to(at(index)), check_text(at(index), kUnlimited));
    FormatArguments values(arguments_, index + 1);
    length_ = std::min(format.find('%'), format.size());
    while (const auto conversion = next_conversion(format)) {
      const std::string_view details = conversion->details;
      if (scans) {
        if (!details.starts_with('*')) check_scanned(values.next(), conversion->letter);
        continue;
      }
      const std::size_t most = precision_of(details, values);
      if (std::string_view("fFeEgGaA").find(conversion->letter) != std::string_view::npos) {
        values.skip_real();
      } else if (const Address value = values.next();
                 conversion->letter == 's' && !details.ends_with('l')) {
        length_ += check_text(value, most);
      } else if (conversion->letter == 'd' && details.empty()) {
        std::array<char, 16> digits{};
        length_ += static_cast<std::size_t>(
            std::to_chars(digits.begin(), digits.end(), static_cast<int>(value)).ptr -
            digits.data());
      }
      length_ += std::min(format.find('%'), format.size());
    }
  }

  const CompiledFunction& function_;
  const CallArguments& arguments_;
  Address caller_;
  std::size_t count_ = kUnlimited;
  std::size_t length_ = 0;
};

/// Once the lock is given up, another thread's changes could be taken for this one's.
void record_changes_under_lock(Address caller) {
  if (!has_several_threads() || touches.compared == touches.count) return;
  const Busy busy;
  const CallChain& chain = this_thread().chain_from(caller);
  if (!chain.is_programs || chain.is_lifelines) return;
  const auto lock = lock_objects();
  locate_after_jumps();
  detect_changes({});
}

/// A container of the user's own may move its elements as bytes, and destroy them where they land.
void note_copy_of_bytes(Extent source, Address caller) {
  const Thread* thread = known_thread();
  if (thread == nullptr || thread->calls.empty() ||
      !thread->calls.back().function->code.contains(caller) ||
      !any_is({source.start, std::min(source.size, kLongestMarking)}, ByteState::watched)) {
    return;
  }
  const Busy busy;
  const auto lock = lock_objects();
  waive_destructors_within(source);
}

void note_switch_of_stacks() {
  const Busy busy;
  const auto lock = lock_objects();
  note_own_stacks();
}

void explain_assertion(Address caller) {
  const Busy busy;
  const CallChain& chain = this_thread().chain_from(caller);
  if (!chain.is_programs) return;
  const auto lock = lock_objects();
  locate_after_jumps();
  if (const auto misuse = diagnose_failed_assertion(chain)) {
    report_misuse(*misuse, {.extent = {},
                            .kind = record::Access::unknown,
                            .via = public_name_of(chain.site.entrance)});
  }
}

}  // namespace
}  // namespace lifeline::probe

void lifeline_probe_pass_arguments(std::size_t function,
                                   const lifeline::probe::CallArguments& arguments,
                                   lifeline::probe::Address caller) {
  using namespace lifeline::probe;
  if (!Busy::may_start() || function >= kCompiledFunctions.size()) return;
  const CompiledFunction& called = kCompiledFunctions[function];
  ArgumentCheck(called, arguments, caller).run();
  using enum CompiledFunction::Effect;
  switch (called.effect) {
    case none: break;
    case unlocks: record_changes_under_lock(caller); break;
    case copies:
      note_copy_of_bytes({arguments.registers[1], arguments.registers[2]}, caller);
      break;
    case switches_stacks: note_switch_of_stacks(); break;
    case asserts: explain_assertion(caller); break;
    case allocates:
    case frees:
    case ends_catch:
      if (Thread* thread = known_thread()) {
        thread->compiled_call = &called;
        thread->compiled_call_line = line_counts.passed;
      }
  }
}
