#include "probe/assembler/add_hooks.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <set>
#include <utility>

#include "probe/library/compiled_functions.hpp"
#include "probe/library/system_headers.hpp"

namespace lifeline::probe {
namespace {

// The stubs keep every register. r11 is free to use where a function is about to be called.
constexpr std::string_view kLineHook = "\tcall\t*lifeline_probe_line@GOTPCREL(%rip)\n";

std::string argument_check(std::size_t index) {
  return "\tmovl\t$" + std::to_string(index) +
         ", %r11d\n\tcall\t*lifeline_probe_arguments@GOTPCREL(%rip)\n";
}

/// Takes the next word off the front of `text`.
std::string_view next_word(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of(" \t\n"));
  text.remove_prefix(word.size());
  return word;
}

int next_number(std::string_view& text) {
  const std::string_view word = next_word(text);
  int number = -1;
  std::from_chars(word.data(), word.data() + word.size(), number);
  return number;
}

/// ".L12:" is one; the labels of debug information, like ".LBB3:", are not.
bool is_jump_target(std::string_view word) {
  return word.starts_with(".L") && word.ends_with(':') &&
         word.find_first_not_of("0123456789", 2) == word.size() - 1;
}

/// The symbol in "memcpy@PLT" or "*memcpy@GOTPCREL(%rip)".
std::string_view symbol_called(std::string_view operand) {
  if (operand.starts_with('*')) operand.remove_prefix(1);
  return operand.substr(0, operand.find('@'));
}

/// A program may have its own `int open;` or `memcpy`. It stays private to its file, so that the
/// probe and the recorder still get the C library's.
bool is_needed_by_probe(std::string_view operand) {
  constexpr std::array<std::string_view, 12> kNames = {"open",   "close",   "read",   "write",
                                                       "stat",   "pipe",    "poll",   "signal",
                                                       "memcpy", "memmove", "memset", "memcmp"};
  return std::ranges::find(kNames, next_word(operand)) != kNames.end();
}

class Rewriter {
 public:
  /// Appends `line`, after the hooks that belong ahead of it.
  void add(std::string_view line, std::string& out) {
    std::string_view rest = line;
    const std::string_view word = next_word(rest);
    if (word == "#APP" || word == "#NO_APP") is_inline_assembly_ = word == "#APP";
    if (word == ".globl" && is_needed_by_probe(rest)) return;
    if (word == ".quad" && rest.starts_with("\t_sub_I_")) {
      // This function lists the file's statics, and has to run before any of them is initialised.
      out.append("\t.pushsection .init_array.00099,\"aw\"\n\t.align 8\n").append(line);
      out.append("\t.popsection\n");
      return;
    }
    if (!is_inline_assembly_ && !word.empty() && !word.starts_with('#')) {
      if (word.starts_with('.') || word.ends_with(':')) {
        read_directive(word, rest);
      } else {
        add_hooks_for(word, next_word(rest), out);
      }
    }
    out += line;
  }

 private:
  void read_directive(std::string_view word, std::string_view rest) {
    if (word == ".file") {
      const int number = next_number(rest);
      const auto quote = rest.find('"');
      if (quote != std::string_view::npos && !is_library_file(rest.substr(quote + 1))) {
        users_files_.insert(number);
      }
    } else if (word == ".loc") {
      const int file = next_number(rest);
      const std::pair place(file, next_number(rest));
      // Code that is inlined from the library belongs to the user's line around it.
      is_users_ = users_files_.contains(file);
      if (!is_users_) return;
      const bool has_jumped_here = std::exchange(is_after_label_, false);
      if (std::exchange(place_, place) != place || has_jumped_here) is_line_due_ = true;
    } else if (word == ".intel_syntax") {
      is_intel_syntax_ = true;
    } else if (word == ".cfi_endproc") {
      is_in_body_ = false;
    } else if (is_jump_target(word)) {
      is_after_label_ =
          true;  // Code with no place of its own is not on the line that comes before it.
    }
  }

  void add_hooks_for(std::string_view instruction, std::string_view operand, std::string& out) {
    if (instruction == "endbr64") return;  // It has to come first where an indirect jump lands.
    if (is_users_ && std::exchange(is_line_due_, false) && is_in_body_) {
      add_code(kLineHook, out);
    }
    if (instruction != "call") return;
    const std::string_view symbol = symbol_called(operand);
    if (symbol == "__cyg_profile_func_enter") {
      is_line_due_ |= !std::exchange(is_in_body_, true);
    } else if (const auto index = find_compiled_function(symbol)) {
      add_code(argument_check(*index), out);
    }
  }

  void add_code(std::string_view code, std::string& out) const {
    out.append(is_intel_syntax_ ? "\t.att_syntax\n" : "").append(code);
    out.append(is_intel_syntax_ ? "\t.intel_syntax noprefix\n" : "");
  }

  std::set<int> users_files_;
  std::pair<int, int> place_;  // The file and the line.
  bool is_users_ = false;
  bool is_intel_syntax_ = false;
  bool is_inline_assembly_ = false;
  bool is_in_body_ = false;  // The function's frame is set up, and it makes calls anyway.
  bool is_after_label_ = false;
  bool is_line_due_ = false;
};

}  // namespace

std::string add_hooks(std::string_view assembly) {
#ifndef __x86_64__
  return std::string(assembly);
#endif
  std::string out;
  out.reserve(assembly.size() + assembly.size() / 16);
  Rewriter rewriter;
  while (!assembly.empty()) {
    const std::size_t length = std::min(assembly.find('\n'), assembly.size() - 1) + 1;
    rewriter.add(assembly.substr(0, length), out);
    assembly.remove_prefix(length);
  }
  return out;
}

}  // namespace lifeline::probe
