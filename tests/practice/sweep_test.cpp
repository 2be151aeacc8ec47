#include "course/sweep.hpp"

#include <thread>

#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

TEST_CASE("a sweep builds its program once, and does not look at its headers again") {
  const Scratch scratch;
  scratch.write("egg.hpp", "struct Egg { ~Egg() {} };\n");
  const std::size_t eggs = std::thread::hardware_concurrency() + 4;  // More than start at once.
  const std::string source =
      scratch.write("eggs.cpp", "#include \"egg.hpp\"\nint main() { for (int i = 0; i < " +
                                    std::to_string(eggs) + "; ++i) delete new Egg; }");
  course::Sweep sweep(course::stage_file({{{source}}}));
  REQUIRE(sweep.trials().size() == eggs);
  std::size_t tried = 0;
  sweep.run({}, [&](std::size_t done) {
    if (done == 1) scratch.write("egg.hpp", "#error it was read again\n");
    tried = done;
  });
  CHECK(tried == eggs);
  CHECK(sweep.unsafe_points() == 0);
}

}  // namespace
}  // namespace lifeline::test
