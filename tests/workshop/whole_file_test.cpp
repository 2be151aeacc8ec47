// What an export or a screenshot leaves on the disk.
#include "runner/whole_file.hpp"

#include <array>
#include <csignal>
#include <set>

#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

namespace fs = std::filesystem;
using Names = std::set<std::string>;

constexpr std::array kExportNames = {"out.html", "out.svg", "out.mmd", "out.json", "out.jsonl"};

/// Large enough for every format to take over a kilobyte.
std::string chatty_trace() {
  std::string text = "{\"lifeline\":1}\n";
  for (int line = 0; line < 50; ++line)
    text += R"({"event":"output","text":"One more line to export\n"})" + std::string("\n");
  return text;
}

Names names_in(const Scratch& scratch) {
  Names names;
  for (const fs::directory_entry& entry : fs::directory_iterator(scratch.path()))
    names.insert(entry.path().filename());
  return names;
}

/// Runs Lifeline as "$@" of a shell script, in that folder.
Outcome run_in_shell(const Scratch& scratch, const std::string& script,
                     std::vector<std::string> arguments) {
  Command command = lifeline_command(std::move(arguments));
  command.arguments.insert(command.arguments.begin(), {"sh", "-c", script, "sh"});
  command.folder = scratch.path();
  return run(command);
}

TEST_CASE("an export that runs out of room or is killed midway leaves the old file and no other") {
  for (const std::string name : kExportNames) {
    INFO(name);
    const Scratch scratch;
    const std::vector<std::string> arguments{"export", scratch.write("in.jsonl", chatty_trace()),
                                             "-o", name};
    // The system ends a process at the write that passes this limit, unless it ignores the signal.
    const std::string limited = "ulimit -c 0; ulimit -f 1; exec \"$@\"";
    CHECK(run_in_shell(scratch, limited, arguments).status == 128 + SIGXFSZ);
    CHECK(names_in(scratch) == Names{"in.jsonl"});

    const std::string file = scratch.write(name, "old");
    const Outcome full = run_in_shell(scratch, "trap '' XFSZ; " + limited, arguments);
    CHECK(full.status == 2);
    CHECK(full.err == "lifeline: cannot write " + name + ": File too large\n");
    CHECK(read_file(file) == "old");
    CHECK(names_in(scratch) == Names{"in.jsonl", name});
  }
}

TEST_CASE("no export and no screenshot replaces its input under another name") {
  const Scratch scratch;
  const std::string input = scratch.write("folder/in.jsonl", chatty_trace());
  fs::create_directory_symlink("folder", scratch.path("alias"));
  for (const char* spelling : {"folder/../folder/./in.jsonl", "alias/in.jsonl"})
    check_refused({"export", input, "-o", scratch.path(spelling)}, "onto itself");
  for (const std::string name : kExportNames) {
    fs::create_symlink(input, scratch.path("soft-" + name));
    fs::create_hard_link(input, scratch.path("hard-" + name));
    check_refused({"export", input, "-o", scratch.path("soft-" + name)}, "onto itself");
    check_refused({"export", input, "-o", scratch.path("hard-" + name)}, "onto itself");
  }
  const std::string png = scratch.path("photo.png");
  fs::create_symlink(input, png);
  check_refused({"view", input, "--screenshot", png}, "onto itself");
  check_refused({"view", "leaks", "--stdin", png, "--screenshot", png}, "onto itself");
  check_refused({"view", "leaks", "--screenshot", png, "--", "--photo=" + png}, "onto itself");
  const std::string program = scratch.write("filter.cpp", "int main() {}");
  CHECK(contains(run_in_shell(scratch, R"("$@" <"$5")", {"export", program, "-o", input}).err,
                 "/dev/stdin onto itself"));
  CHECK(read_file(input) == chatty_trace());
}

TEST_CASE("a whole file goes through links, keeps its permissions, and says why it cannot") {
  const Scratch scratch;
  fs::create_symlink("later", scratch.path("link"));
  runner::write_whole_file(scratch.path("link"), "one");
  fs::permissions(scratch.path("later"), fs::perms{0640});
  runner::write_whole_file(scratch.path("link"), "two");
  CHECK(fs::is_symlink(scratch.path("link")));
  CHECK(read_file(scratch.path("later")) == "two");
  CHECK(fs::status(scratch.path("later")).permissions() == fs::perms{0640});

  fs::create_symlink("ring", scratch.path("ring"));
  fs::create_directory(scratch.path("folder"));
  for (const auto& [path, cause] : {std::pair{scratch.path("ring"), "symbolic links"},
                                    {scratch.path("folder"), "Is a directory"},
                                    {scratch.path("none/file"), "No such file"}}) {
    CHECK_THROWS_WITH(runner::write_whole_file(path, "text"), doctest::Contains(cause));
  }
  CHECK(names_in(scratch) == Names{"folder", "later", "link", "ring"});
}

}  // namespace
}  // namespace lifeline::test
