#include "practice/helpers.hpp"

namespace lifeline::test {
namespace {

/// `lifeline practice` in a real terminal of 80x24.
class Sitting {
 public:
  Sitting() {
    tmux({"new-session", "-d", "-x", "80", "-y", "24", "-c", scratch.path(), "env",
          "XDG_STATE_HOME=" + scratch.path("state"),
          std::string("XDG_CACHE_HOME=") + LIFELINE_CACHE, "sh", "-c",
          R"("$0" practice work --exercise lost-oar; echo "ended with $?"; read -r _)",
          LIFELINE_COMMAND});
  }
  Sitting(const Sitting&) = delete;
  Sitting& operator=(const Sitting&) = delete;
  ~Sitting() { tmux({"kill-server"}); }

  bool shows(const std::string& text) {
    return eventually([&] { return contains(tmux({"capture-pane", "-p"}), text); });
  }
  bool answers(const std::string& key, const std::string& text) {
    tmux({"send-keys", key});
    return shows(text);
  }

  Scratch scratch;

 private:
  // NOLINTNEXTLINE(readability-make-member-function-const): it changes what is on the screen.
  std::string tmux(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(),
                     {"tmux", "-u", "-f", "/dev/null", "-S", scratch.path("socket")});
    return run({arguments, {"TMUX"}}).out;
  }
};

TEST_CASE("in a terminal, each save is checked, and the trace is one key away") {
  Sitting sitting;
  const std::string solution = read_file(exercise_named("lost-oar").solution);
  REQUIRE(sitting.shows("15-lost-oar.pas:14: leak"));
  CHECK(sitting.answers("s", "after you have passed"));
  CHECK(sitting.answers("t", "(q goes back)"));
  CHECK(sitting.answers("q", "t trace"));
  CHECK(sitting.answers("h", "Hint 1 of 3"));
  CHECK(sitting.answers("h", "Hint 2 of 3"));

  sitting.scratch.write("work/15-lost-oar.pas", "program Broken");
  CHECK(sitting.shows("It does not compile"));
  CHECK(sitting.answers("t", "no trace"));
  std::filesystem::rename(sitting.scratch.write("work/.draft", solution),
                          sitting.scratch.path("work/15-lost-oar.pas"));
  CHECK(sitting.shows("Passed."));
  CHECK(sitting.answers("s", "destructor Destroy; override;"));
  CHECK(sitting.answers("Escape", "Passed."));
  CHECK(sitting.answers("l", "▶ ✓ 15. The oar"));
  CHECK(sitting.answers("Escape", "Passed."));

  CHECK(sitting.answers("r", "Start again"));
  CHECK(sitting.answers("y", "kept as 15-lost-oar.kept-1.pas"));
  CHECK(sitting.shows("leak"));
  CHECK(read_file(sitting.scratch.path("work/15-lost-oar.kept-1.pas")) == solution);

  sitting.scratch.write("work/06-burnt-toast.pas",
                        read_file(exercise_named("burnt-toast").solution));
  CHECK(sitting.shows("2 of "));
  CHECK(sitting.shows("6. Burnt toast"));
  CHECK(sitting.answers("n", "7. A loan"));
  CHECK(sitting.answers("Left", "6. Burnt toast"));
  CHECK(sitting.answers("q", "ended with 0"));
}

}  // namespace
}  // namespace lifeline::test
