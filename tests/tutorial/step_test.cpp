#include <csignal>

#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

/// A real terminal, with a shell in it that runs `lifeline step` between two looks at its settings.
class Terminal {
 public:
  explicit Terminal(const std::string& environment = "A=B") {
    const std::string script =
        scratch_.write("script", R"(stty -g >before; echo "the shell's screen"
trap : INT
sh -c 'echo $$ >pid; exec "$0" step failing-constructor' "$1"
status=$?; stty -g >after; echo "ended with $status"; read -r _
)");
    tmux({"new-session", "-d", "-x", "80", "-y", "24", "-c", scratch_.path(), "env", "-u",
          "NO_COLOR", environment, "sh", script, LIFELINE_COMMAND});
    REQUIRE(shows("Step 1"));
  }
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal() { tmux({"kill-server"}); }

  std::string tmux(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(),
                     {"tmux", "-u", "-f", "/dev/null", "-S", scratch_.path("socket")});
    return run({arguments, {"TMUX"}}).out;
  }
  void press(const std::string& key) { tmux({"send-keys", key}); }
  std::string screen() { return tmux({"capture-pane", "-p"}); }
  bool shows(const std::string& text) {
    return eventually([&] { return contains(screen(), text); });
  }
  void send(int signal) { kill(std::stoi(read_file(scratch_.path("pid"))), signal); }

  void check_restored(int status) {
    REQUIRE(shows("ended with " + std::to_string(status)));
    CHECK(contains(screen(), "the shell's screen"));
    CHECK(tmux({"display", "-p", "#{alternate_on} #{cursor_flag} #{wrap_flag}"}) == "0 1 1\n");
    CHECK(read_file(scratch_.path("before")) == read_file(scratch_.path("after")));
  }

 private:
  Scratch scratch_;
};

course::PlacedQuestion first_question() {
  return tour_of("failing-constructor").player().show().script.questions.at(0);
}

TEST_CASE("step moves on single keys and waits at a question") {
  const course::PlacedQuestion question = first_question();
  Terminal terminal;
  terminal.press("Right");
  CHECK(terminal.shows("Step 2\n"));
  terminal.press("Left");
  CHECK(terminal.shows("Step 1\n"));
  terminal.press("End");
  terminal.press("n");
  CHECK(terminal.shows("Predict first"));
  CHECK(terminal.shows("Step " + std::to_string(question.step) + "\n"));
  terminal.press(std::to_string(question.right + 1));
  CHECK(terminal.shows("Right."));
  terminal.press("?");
  CHECK(terminal.shows("skip the question"));
  terminal.press("q");
  terminal.check_restored(0);
}

TEST_CASE("step shows a picture that follows the playhead and gives way to a question") {
  Terminal terminal;
  const course::Tour tour = tour_of("failing-constructor");
  for (const course::Gallery::Tab& tab : tour.gallery().tabs()) {
    terminal.press("d");
    REQUIRE(terminal.shows("[" + tab.title() + "]"));
    if (tab.name == "owners") break;
  }
  terminal.press("z");
  CHECK(terminal.shows("z shrink"));
  CHECK(terminal.shows("Nothing refers to an object"));
  terminal.press("End");
  CHECK(terminal.shows("Predict:"));
  CHECK(terminal.shows("engine refers to engine"));
  terminal.press("s");
  terminal.press("End");
  CHECK(terminal.shows("car (Car): freed"));
}

TEST_CASE("step follows a resize") {
  Terminal terminal;
  terminal.tmux({"resize-window", "-x", "120", "-y", "40"});
  std::string rule;
  for (int i = 0; i < 120; ++i) rule += "─";
  CHECK(terminal.shows(rule));
}

TEST_CASE("step restores the terminal when it is interrupted or killed or crashes") {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGSEGV}) {
    CAPTURE(signal);
    Terminal terminal;
    signal == SIGINT ? terminal.press("C-c") : terminal.send(signal);
    terminal.check_restored(128 + signal);
  }
}

TEST_CASE("a terminal gets colour unless NO_COLOR is set") {
  CHECK(contains(Terminal().tmux({"capture-pane", "-p", "-e"}), "\x1b["));
  CHECK_FALSE(contains(Terminal("NO_COLOR=1").tmux({"capture-pane", "-p", "-e"}), "\x1b["));
}

TEST_CASE("step takes piped keys and explains a wrong answer") {
  const course::PlacedQuestion question = first_question();
  const std::string wrong = question.right == 0 ? "2" : "1";
  const Outcome outcome =
      run_lifeline({"step", "failing-constructor"}, "n\r\n\npG" + wrong + "q\nn\n");
  CHECK(outcome.status == 0);
  CHECK(in_order(outcome.out, {"Step 1:", "Step 2:", "Step 3:", "Step 2:", "Predict:", "✗ " + wrong,
                               "No.", "✓"}));
  CHECK_FALSE(contains(outcome.out, "Step " + std::to_string(question.step + 1) + ":"));
}

TEST_CASE("piped steps run through a whole lesson and stop there") {
  const course::Tour tour = tour_of("birth-and-death");
  const std::string text = run_lifeline({"step", "birth-and-death"}, std::string(2000, '\n')).out;
  CHECK(contains(text, " / " + tour.lesson()->scenes.back().title));
  CHECK_FALSE(contains(text, tour.catalog().at(1).title + " / "));
}

}  // namespace
}  // namespace lifeline::test
