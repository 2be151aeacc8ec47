#include <doctest/doctest.h>

#include <array>
#include <lifeline/lifeline.hpp>
#include <memory>
#include <stdexcept>
#include <string>

#include "log.hpp"

namespace lifeline::test {
namespace {

/// Numbers itself from 1 in each test, and refuses to be the fourth.
struct Ticket {
  static inline int issued = 0;

  void initialize() {
    if (++issued == 4) throw std::runtime_error("sold out");
    number += issued;
    note("+" + std::to_string(number));
  }
  void assign(const Ticket& source) {
    if (source.copies < 0) throw std::runtime_error("not for copying");
    note(std::to_string(number) + "=" + std::to_string(source.number));
    copies = source.copies + 1;
  }
  void finalize() const { note("-" + std::to_string(number)); }

  int number;
  int copies;
};

template <class Action>
std::string tickets_of(Action action) {
  Ticket::issued = 0;
  return notes_of([&] {
    try {
      action();
    } catch (const std::runtime_error&) {
      note("caught");
    }
  });
}

TEST_CASE("a record is initialized where it is declared and finalized where its block ends") {
  CHECK(tickets_of([] {
          const Record<Ticket> first;
          const Record<Ticket> second;
          note("body");
        }) == "+1 +2 body -2 -1");
}

TEST_CASE("a copy of a record is an initialize and an assign, and so is a move") {
  CHECK(tickets_of([] {
          Record<Ticket> first;
          Record<Ticket> second = first;
          first = second;
          CHECK(second->copies == 1);
          // NOLINTNEXTLINE(performance-move-const-arg): that it copies is the point.
          const Record<Ticket> third = std::move(second);
        }) == "+1 +2 2=1 1=2 +3 3=2 -3 -2 -1");
}

TEST_CASE("an exception finalizes the records that it passes") {
  CHECK(tickets_of([] {
          const Record<Ticket> ticket;
          throw std::runtime_error("stop");
        }) == "+1 -1 caught");
}

TEST_CASE("each element of an array of records is initialized and finalized") {
  CHECK(tickets_of([] { const std::array<Record<Ticket>, 2> tickets; }) == "+1 +2 -2 -1");
}

TEST_CASE("when an initialize throws, only the records before it are finalized") {
  CHECK(tickets_of([] { const std::array<Record<Ticket>, 5> tickets; }) ==
        "+1 +2 +3 -3 -2 -1 caught");
}

TEST_CASE("a record whose initialize throws still releases its members") {
  struct Failing {
    static void initialize() { throw std::runtime_error("no"); }
    static void finalize() { note("finalize"); }
    Field<Witness> member{"member"};
  };
  CHECK(tickets_of([] { const Record<Failing> failing; }) == "unnamed caught");
}

TEST_CASE("a copy whose assign throws is finalized, because it was initialized") {
  CHECK(tickets_of([] {
          Record<Ticket> first;
          first->copies = -1;
          const Record<Ticket> second = first;
        }) == "+1 +2 -2 -1 caught");
}

TEST_CASE("a record without operators is copied member by member") {
  struct Point {
    int x;
    Field<std::string> label{"label"};
  };
  Record<Point> first;
  first->x = 3;
  first->label = "here";
  const Record<Point> second = first;
  first->label = "there";
  CHECK(second->x == 3);
  CHECK(second->label.get() == "here");
}

TEST_CASE("a record starts zeroed in dirty storage, even with a C++ constructor") {
  struct Pair {
    Pair() { note("made"); }
    std::array<int, 8> numbers;
  };
  alignas(Record<Pair>) std::array<unsigned char, sizeof(Record<Pair>)> storage{};
  storage.fill(0xFF);
  asm volatile("" : : "r"(storage.data()) : "memory");
  const auto* pair = ::new (storage.data()) Record<Pair>;
  CHECK(((*pair)->numbers == std::array<int, 8>{}));
  std::destroy_at(pair);
}

TEST_CASE("a record that is a field is initialized by init and finalized by cleanup") {
  struct Wallet : Class<Wallet> {
    static void do_create() { note("create"); }
    void do_destroy() override { note("destroy"); }
    Field<Record<Ticket>> first{"first"};
    Field<Record<Ticket>> second{"second"};
  };
  CHECK(tickets_of([] { free(Wallet::create()); }) == "+1 +2 create destroy -1 -2");
}

TEST_CASE("assigning to a field that is a record is one assign, with no temporary") {
  CHECK(tickets_of([] {
          Field<Record<Ticket>> field;
          const Record<Ticket> ticket;
          field = ticket;
          CHECK(field->copies == 1);
        }) == "+1 +2 1=2 -2 -1");
}

TEST_CASE("a record inside a record begins before the outer initialize and ends after it") {
  struct Booklet {
    static void initialize() { note("open"); }
    static void finalize() { note("close"); }
    Record<Ticket> ticket;
  };
  CHECK(tickets_of([] { const Record<Booklet> booklet; }) == "+1 open close -1");
}

TEST_CASE("finally runs once after the body, whether or not the body throws") {
  const auto finally = [] { note("finally"); };
  CHECK(tickets_of([&] { try_finally([] { note("body"); }, finally); }) == "body finally");
  CHECK(tickets_of([&] { try_finally([] { throw std::runtime_error("body"); }, finally); }) ==
        "finally caught");
}

TEST_CASE("an exception from finally replaces the one from the body") {
  CHECK_THROWS_WITH(try_finally([] { throw std::runtime_error("body"); },
                                [] { throw std::runtime_error("finally"); }),
                    "finally");
}

}  // namespace
}  // namespace lifeline::test
