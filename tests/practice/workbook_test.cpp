#include "practice/workbook.hpp"

#include "practice/helpers.hpp"

namespace lifeline::test {
namespace {

using practice::Workbook;

std::string first_starter() { return read_file(all_exercises().front().starter); }

TEST_CASE("no comment for the linter shows a learner where the mistake is") {
  const Scratch scratch;
  const practice::Exercise& pianos = exercise_named("heavy-pianos");
  REQUIRE(contains(read_file(pianos.starter), "NOLINT"));
  const Workbook workbook({pianos}, scratch.path());
  CHECK(contains(read_file(workbook.files()[0]), "Piano(Piano&& other) : keys(other.keys) {\n"));
  CHECK(workbook.is_untouched(0));
}

TEST_CASE("a second run, and a release with more exercises, add files and change none") {
  const Scratch scratch;
  const Workbook old({all_exercises()[0], all_exercises()[1]}, scratch.path("a b/c"));
  CHECK(read_file(old.files()[0]) == first_starter());
  scratch.write("a b/c/01-free-the-dog.cpp", "mine");
  scratch.write("a b/c/02-one-cat-two-names.cpp", "");
  const Workbook later(all_exercises(), scratch.path("a b/c"));
  CHECK(read_file(later.files()[0]) == "mine");
  CHECK(read_file(later.files()[1]).empty());
  CHECK(!later.is_untouched(0));
  CHECK(later.is_untouched(2));
}

TEST_CASE("work is found again when a release has renumbered its exercise") {
  const Scratch scratch;
  const std::string mine = scratch.write("07-free-the-dog.cpp", "mine");
  scratch.write("03-free-the-dog.kept-1.cpp", "older");
  const Workbook workbook(all_exercises(), scratch.path());
  CHECK(workbook.files()[0] == mine);
  CHECK(!std::filesystem::exists(scratch.path("01-free-the-dog.cpp")));
}

TEST_CASE("work is found under another extension, and other line ends alone are no work") {
  const Scratch scratch;
  const std::string file =
      scratch.write("01-free-the-dog.CC", "\xEF\xBB\xBF" + edited(first_starter(), "\n", "\r\n"));
  const Workbook workbook(all_exercises(), scratch.path());
  CHECK(workbook.files()[0] == file);
  CHECK(workbook.is_untouched(0));
}

TEST_CASE("each reset keeps the learner's version under a new name") {
  const Scratch scratch;
  const Workbook workbook(all_exercises(), scratch.path());
  CHECK(workbook.reset(0).empty());
  scratch.write("01-free-the-dog.cpp", "first try");
  const auto first = workbook.reset(0);
  scratch.write("01-free-the-dog.cpp", "second try");
  const auto second = workbook.reset(0);
  CHECK(read_file(first) == "first try");
  CHECK(read_file(second) == "second try");
  CHECK(read_file(workbook.files()[0]) == first_starter());
}

TEST_CASE("nothing is written through a link, and a folder of an exercise's name is kept") {
  const Scratch scratch;
  const std::string thesis = scratch.write("thesis.cpp", "years of work");
  scratch.write("work/03-hand-it-on.cpp/notes", "notes");
  std::filesystem::create_symlink(thesis, scratch.path("work/01-free-the-dog.cpp"));
  std::filesystem::create_symlink(scratch.path("nowhere"),
                                  scratch.path("work/02-one-cat-two-names.cpp"));
  const Workbook workbook(all_exercises(), scratch.path("work"));
  CHECK(std::filesystem::read_symlink(workbook.reset(0)) == thesis);
  CHECK(std::filesystem::is_symlink(workbook.reset(1)));
  CHECK(read_file(workbook.reset(2) / "notes") == "notes");
  CHECK(read_file(thesis) == "years of work");
  CHECK(!std::filesystem::exists(scratch.path("nowhere")));
  for (const std::size_t index : {0U, 1U, 2U}) CHECK(workbook.is_untouched(index));
}

}  // namespace
}  // namespace lifeline::test
