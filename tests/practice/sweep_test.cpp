#include "course/sweep.hpp"

#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

TEST_CASE("a sweep builds its program once, and does not look at its headers again") {
  const Scratch scratch;
  scratch.write("egg.hpp", "struct Egg { ~Egg() {} };\n");
  const std::string source = scratch.write("eggs.cpp", R"(#include "egg.hpp"
int main() { for (int i = 0; i < 300; ++i) delete new Egg; }
)");
  course::Sweep sweep(course::stage_file({{{source}}}));
  REQUIRE(sweep.trials().size() == 300);
  std::size_t tried = 0;
  sweep.run({}, [&](std::size_t done) {
    if (done == 1) scratch.write("egg.hpp", "#error it was read again\n");
    tried = done;
  });
  CHECK(tried == 300);
  CHECK(sweep.unsafe_points() == 0);
}

}  // namespace
}  // namespace lifeline::test
