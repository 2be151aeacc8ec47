#include "course/progress.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "course/progress_format.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

using course::Progress;
using course::ProgressStore;

std::string sample_progress() {
  return read_file(LIFELINE_SOURCE_DIR "/tests/formats/progress-format-1.toml");
}

std::string only_message(ProgressStore& store) {
  const std::vector<std::string> messages = store.take_messages();
  REQUIRE(messages.size() == 1);
  return messages.front();
}

pid_t in_another_process(const std::function<void()>& work) {
  const pid_t child = fork();
  REQUIRE(child >= 0);
  if (child != 0) return child;
  work();
  _exit(0);
}

TEST_CASE("a progress file of format 1 always opens and is written back the same") {
  const Scratch state;
  state.write("progress.toml", sample_progress());
  ProgressStore store(state.path());
  const Progress& progress = store.progress();
  CHECK(store.take_messages().empty());
  CHECK(progress.places.at("built-in") == course::CoursePlace{"unwinding/three-calls", 7});
  CHECK(progress.has_finished("birth-and-death/one-dog"));
  CHECK(progress.scenes.at("birth-and-death/one-dog").answers.at("5d1c0e6a41b7f3a2") ==
        "The \"name\" field: 名字");
  CHECK(store.exercise("forgotten-free") == course::ExerciseProgress{true, 2});
  CHECK(course::parse_progress(course::format_progress(progress), {}) == progress);
}

TEST_CASE("exercises keep their pass and their highest hint until they are forgotten") {
  const Scratch state;
  ProgressStore first(state.path("new"));
  ProgressStore second(state.path("new"));
  CHECK_FALSE(std::filesystem::exists(state.path("new")));
  first.use_hints("leak", 2);
  second.use_hints("leak", 1);
  second.pass_exercise("leak");
  first.refresh();
  CHECK(first.exercise("leak") == course::ExerciseProgress{true, 2});
  first.forget_exercise("leak");
  second.pass_exercise("cycle");
  CHECK(second.exercise("leak") == course::ExerciseProgress{});
}

TEST_CASE("processes that save progress at the same time lose nothing") {
  constexpr std::size_t kProcesses = 6;
  constexpr std::size_t kChanges = 20;
  const Scratch state;
  std::vector<pid_t> children(kProcesses);
  for (pid_t& child : children) {
    child = in_another_process([&state] {
      ProgressStore store(state.path());
      for (std::size_t i = 0; i < kChanges; ++i) {
        store.pass_exercise(std::to_string(getpid()) + "-" + std::to_string(i));
        store.change([](Progress& progress) { ++progress.exercises["shared"].hints; });
      }
    });
  }
  for (const pid_t child : children) waitpid(child, nullptr, 0);
  const ProgressStore store(state.path());
  CHECK(store.progress().exercises.size() == kProcesses * kChanges + 1);
  CHECK(store.exercise("shared").hints == kProcesses * kChanges);
}

TEST_CASE("a process that is killed while it saves leaves a whole file and no lock") {
  const Scratch state;
  ProgressStore store(state.path());
  for (int round = 0; round < 10; ++round) {
    const std::size_t before = store.exercise("count").hints;
    const pid_t child = in_another_process([&state, before] {
      ProgressStore own(state.path());
      for (std::size_t count = before;; ++count) own.use_hints("count", count);
    });
    CHECK(eventually([&] {
      store.refresh();
      return store.exercise("count").hints > before;
    }));
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
    store.pass_exercise(std::to_string(round));
  }
  CHECK(store.take_messages().empty());
  CHECK(ProgressStore(state.path()).progress().exercises.size() == 11);
}

TEST_CASE("a damaged progress file is set aside whole with a message") {
  const Scratch state;
  int number = 0;
  for (const std::string& damage :
       {std::string(), std::string(64, '\0'), std::string("\xFF\xFE\x01\xD8xxxx"),
        sample_progress().substr(0, 30), std::string("format = 1\nscenes = 3"),
        std::string("format = 1\n[exercises.a]\nhints = -1"), std::string("format = 'one'")}) {
    state.write("progress.toml", damage);
    ProgressStore store(state.path());
    const std::string aside = state.path("progress.toml.damaged-" + std::to_string(++number));
    CHECK(contains(only_message(store), aside));
    CHECK(read_file(aside) == damage);
    store.pass_exercise("leak");
    CHECK(ProgressStore(state.path()).exercise("leak").passed);
  }
}

TEST_CASE("a copy that is open when the file is damaged saves what it knew") {
  const Scratch state;
  ProgressStore store(state.path());
  store.pass_exercise("leak");
  state.write("progress.toml", "???");
  store.pass_exercise("cycle");
  CHECK(ProgressStore(state.path()).progress().exercises.size() == 2);
}

TEST_CASE("progress of a newer format is refused by name and left untouched") {
  const Scratch state;
  const std::string text = "format = 2\nscenes = ['of another shape']\n";
  const std::string file = state.write("progress.toml", text);
  ProgressStore store(state.path());
  store.pass_exercise("leak");
  CHECK(in_order(only_message(store), {file, "format 2", "reads format 1"}));
  CHECK(store.exercise("leak").passed);
  CHECK_THROWS_WITH(store.start_over(), doctest::Contains("format 2"));
  CHECK(read_file(file) == text);
}

TEST_CASE("progress that cannot be written gives one message and is saved once it can be") {
  const Scratch state;
  const std::string obstacle = state.write("state", "a file where the folder should be");
  ProgressStore store(state.path("state/lifeline"));
  store.pass_exercise("leak");
  store.use_hints("leak", 1);
  CHECK(in_order(only_message(store), {"not being saved", obstacle}));
  std::filesystem::remove(obstacle);
  store.refresh();
  CHECK(ProgressStore(state.path("state/lifeline")).exercise("leak") ==
        course::ExerciseProgress{true, 1});
}

}  // namespace
}  // namespace lifeline::test
