#include <doctest/doctest.h>

#include "probe/assembler/add_hooks.hpp"
#include "probe/library/system_headers.hpp"

namespace lifeline::test {
namespace {

/// The code with `|` for each line hook, and without the lines that name files.
std::string hooked(const std::string& body) {
  const std::string files =
      "\t.file 1 \"mine.cpp\"\n\t.file 2 \"/usr/include/c++/14/bits/move.h\"\n";
  std::string code = probe::add_hooks(files + body).substr(files.size());
  const std::string hook = "\tcall\t*lifeline_probe_line@GOTPCREL(%rip)\n";
  for (auto at = code.find(hook); at != std::string::npos; at = code.find(hook)) {
    code.replace(at, hook.size(), "|");
  }
  return code;
}

constexpr const char* kStart = ".loc 1 1 1\npush\ncall __cyg_profile_func_enter@PLT\n";

TEST_CASE("a line has a hook after the prologue, and another only where it is jumped to") {
  CHECK(hooked(kStart + std::string(".loc 1 2 1\na\n.loc 1 2 9\nb\n.L3:\n.loc 1 2 5\nc\n")) ==
        kStart + std::string(".loc 1 2 1\n|a\n.loc 1 2 9\nb\n.L3:\n.loc 1 2 5\n|c\n"));
}

TEST_CASE("the library's inlined code, inline assembly and other functions get no line hook") {
  const std::string rest =
      "\n.loc 2 7 1\nb\n.loc 1 2 4\nc\n#APP\n.L4:\ncall strlen\n#NO_APP\n"
      ".cfi_endproc\n.loc 1 9 1\nd\n";
  CHECK(hooked(kStart + std::string(".loc 1 2 1\na") + rest) ==
        kStart + std::string(".loc 1 2 1\n|a") + rest);
}

TEST_CASE("the headers of any GCC are the library's") {
  CHECK(probe::is_library_file("/opt/gcc-15/include/c++/15.1.0/vector"));
  CHECK(probe::is_library_file("/envs/x/lib/gcc/x86_64-conda-linux-gnu/15.2.0/include/stddef.h"));
  CHECK(probe::is_library_file("/envs/x/x86_64-conda-linux-gnu/sysroot/usr/include/stdio.h"));
  CHECK_FALSE(probe::is_library_file("/home/ann/project/include/car.hpp"));
}

}  // namespace
}  // namespace lifeline::test
