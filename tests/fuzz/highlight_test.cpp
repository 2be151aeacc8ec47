#include "layout/highlight.hpp"

#include <doctest/doctest.h>

#include "fuzz/trials.hpp"
#include "layout/text.hpp"
#include "replay/text_file.hpp"
#include "support/scratch.hpp"

namespace lifeline::test {
namespace {

TEST_CASE("the highlighter loses no letter of a damaged source in either language") {
  for_each_seed(300, [](Mutator& mutator) {
    const std::string original = read_file(any_scene(mutator).source);
    const std::string donor = read_file(any_scene(mutator).source);
    const std::string text = mutator.bytes(mutator.typed(original, donor));
    keep_input("source.txt", text);
    const std::vector<std::string> lines = replay::split_lines(text);
    for (const char* name : {"mutant.cpp", "mutant.pas"}) {
      const std::vector<layout::CodeLine> coloured = layout::highlight({name, lines});
      REQUIRE(coloured.size() == lines.size());
      for (std::size_t index = 0; index < lines.size(); ++index) {
        std::string whole;
        for (const layout::Token& token : coloured[index]) {
          REQUIRE((!token.text.empty() && layout::is_utf8(token.text)));
          whole += token.text;
        }
        REQUIRE(whole == layout::printable_line(lines[index]));
      }
    }
  });
}

}  // namespace
}  // namespace lifeline::test
