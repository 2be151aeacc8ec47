#include "layout/highlight.hpp"

#include <doctest/doctest.h>

namespace lifeline::layout {
namespace {

using enum TokenKind;

CodeLine pascal(const std::string& line) { return highlight({"a.pas", {line}}).at(0); }

TEST_CASE("the extension chooses Pascal, in any case") {
  for (const char* name : {"a.pas", "a.PP", "a.Dpr", "a.lpr"}) {
    CHECK(highlight({name, {"BEGIN"}}).at(0) == CodeLine{{"BEGIN", keyword}});
  }
  CHECK(highlight({"a.cpp", {"begin"}}).at(0) == CodeLine{{"begin", plain}});
}

TEST_CASE("a Pascal string ends at a single quote and knows no backslash") {
  CHECK(pascal(R"('it''s\'#10+x)") == CodeLine{{R"('it''s\'#10)", literal}, {"+x", plain}});
  CHECK(pascal("'open") == CodeLine{{"'open", literal}});
}

TEST_CASE("Pascal comments span lines, and a directive is no comment") {
  const auto lines = highlight({"a.pas", {"{$H+}{ a", "b }x(* } *)// c"}});
  CHECK(lines.at(0) == CodeLine{{"{$H+}", directive}, {"{ a", comment}});
  CHECK(lines.at(1) == CodeLine{{"b }", comment}, {"x", plain}, {"(* } *)// c", comment}});
}

TEST_CASE("a Pascal range is two numbers, and a type is known by its prefix") {
  CHECK(pascal("1..$F") == CodeLine{{"1", literal}, {"..", plain}, {"$F", literal}});
  CHECK(pascal("Tail:TDog") == CodeLine{{"Tail:", plain}, {"TDog", type}});
}

}  // namespace
}  // namespace lifeline::layout
