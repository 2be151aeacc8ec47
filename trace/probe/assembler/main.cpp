// GCC runs this in place of `as` when it is given -B with this program's folder. It adds the
// probe's hooks to the assembly code, and hands that to the real assembler.
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "probe/assembler/add_hooks.hpp"

namespace {

[[noreturn]] void fail(const std::string& what) {
  throw std::system_error(errno, std::generic_category(), what);
}

std::string read_all(std::FILE* file, const std::string& name) {
  if (file == nullptr) fail("cannot read " + name);
  std::string text;
  std::array<char, std::size_t{1} << 16U> buffer{};
  while (std::feof(file) == 0 && std::ferror(file) == 0) {
    text.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file));
  }
  if (std::ferror(file) != 0) fail("cannot read " + name);
  return text;
}

/// The one that the compiler would have run. The compiler names itself in COLLECT_GCC.
std::string real_assembler() {
  if (std::getenv("COLLECT_GCC") == nullptr) return "as";
  std::FILE* answer = popen("\"$COLLECT_GCC\" -print-prog-name=as", "r");
  const std::string path = read_all(answer, "the compiler's answer");
  return pclose(answer) == 0 && path.size() > 1 ? path.substr(0, path.size() - 1) : "as";
}

void make_standard_input(std::string_view text) {
  const int file = memfd_create("assembly", 0);
  while (file >= 0 && !text.empty()) {
    const ssize_t count = write(file, text.data(), text.size());
    if (count <= 0) break;
    text.remove_prefix(static_cast<std::size_t>(count));
  }
  if (file < 0 || !text.empty() || lseek(file, 0, SEEK_SET) != 0 || dup2(file, STDIN_FILENO) < 0) {
    fail("cannot keep the assembly code in memory");
  }
}

}  // namespace

int main(int count, char** arguments) try {
  unsetenv("COMPILER_PATH");  // It leads back here.
  std::string assembler = real_assembler();
  std::vector<char*> command(arguments, arguments + count);
  command.front() = assembler.data();

  // The input is the last argument. With -pipe there is none, and the output is the last.
  const bool has_file = count > 1 && command.back()[0] != '-' &&
                        std::string_view(command[command.size() - 2]) != "-o";
  const std::string name = has_file ? command.back() : "the standard input";
  if (has_file) command.pop_back();
  command.push_back(nullptr);
  make_standard_input(lifeline::probe::add_hooks(
      read_all(has_file ? std::freopen(name.c_str(), "rb", stdin) : stdin, name)));
  execvp(assembler.c_str(), command.data());
  fail("cannot run " + assembler);
} catch (const std::exception& error) {
  std::fprintf(stderr, "lifeline's assembler: %s\n", error.what());
  return EXIT_FAILURE;
}
