#include <doctest/doctest.h>

#include <iomanip>  // Its std::quoted must not be taken for ours.
#include <lifeline/lifeline.hpp>
#include <memory>
#include <sstream>
#include <string>
#include <vector>

#include "log.hpp"

namespace lifeline::test {
namespace {

struct Top : Class<Top> {
  Field<Witness> a{"a"};
  Witness first_plain{"first-plain"};
  Field<Witness> b{"b"};
};
struct Middle : Class<Middle, Top> {};
struct Bottom : Class<Bottom, Middle> {
  void do_create() {
    a->name = "a";
    b->name = "b";
    c->name = "c";
    d->name = "d";
  }

  Field<Witness> c{"c"};
  Field<int> unmanaged{"unmanaged"};
  Field<Witness> d{"d"};
  Witness second_plain{"second-plain"};
};

TEST_CASE("cleanup releases the derived class's fields first, as declared, then plain members") {
  // The first instance of a class is the one that finds the fields.
  for (int instance = 0; instance < 2; ++instance) {
    CHECK(notes_of([] { free(Bottom::create()); }) == "c d a b second-plain first-plain");
  }
}

TEST_CASE("a field inside a field's value is destroyed once") {
  struct Wrapper {
    Field<Witness> inner{"inner"};
  };
  struct Holder : Class<Holder> {
    Field<Wrapper> outer{"outer"};
  };
  CHECK(notes_of([] { free(Holder::create()); }) == "unnamed");
}

TEST_CASE("releasing a field may free another object of the same class") {
  struct Link : Class<Link> {
    Field<std::shared_ptr<Link>> next{"next"};
    Field<Witness> witness{"witness"};
  };
  Link* head = Link::create();
  head->witness->name = "head";
  head->next = std::shared_ptr<Link>(Link::create(), [](Link* link) { free(link); });
  head->next->witness->name = "tail";
  CHECK(notes_of([&] { free(head); }) == "tail head");
}

TEST_CASE("a pointer field owns nothing") {
  struct Owner : Class<Owner> {
    Field<Bottom*> part{"part"};
  };
  Bottom* part = Bottom::create();
  Owner* owner = Owner::create();
  owner->part = part;
  CHECK(notes_of([&] { free(owner); }).empty());
  free(part);
}

TEST_CASE("using a null field throws an access violation") {
  const Field<Top*> raw;
  const Field<std::unique_ptr<int>> smart;
  CHECK_THROWS_AS(std::ignore = raw->class_name(), AccessViolation);
  CHECK_THROWS_AS(std::ignore = *smart, AccessViolation);
}

TEST_CASE("a field has the size and the operators of its value") {
  static_assert(sizeof(Field<char>) == 1 && sizeof(Field<std::string>) == sizeof(std::string));
  Field<int> number;
  number = 10;
  number += 5;
  number -= 2;
  CHECK(number++ == 13);
  CHECK(--number == 13);

  Field<std::string> text;
  text = "Re";
  text += "x";
  Field<std::string> copy = text;
  copy->push_back('!');
  std::ostringstream out;
  out << text << ' ' << copy << ' ' << number;
  CHECK(out.str() == "Rex Rex! 13");
  CHECK((text == "Rex"));
  CHECK((text != copy));
}

}  // namespace
}  // namespace lifeline::test
