#include <algorithm>
#include <iterator>
#include <ranges>
#include <utility>

#include "memory/steps.hpp"

namespace lifeline::test {
namespace {

using Talkers = NodeList<Talker>;

static_assert(std::ranges::bidirectional_range<Talkers> &&
              std::ranges::bidirectional_range<const Talkers> &&
              std::convertible_to<Talkers::iterator, Talkers::const_iterator> &&
              !std::convertible_to<Talkers::const_iterator, Talkers::iterator>);

Talkers list_of(std::string_view digits) {
  Talkers list;
  for (const char digit : digits) list.emplace_back(digit - '0');
  return list;
}

/// It also checks that the links agree in both directions.
std::string digits_of(const Talkers& list) {
  std::string forwards;
  std::string backwards;
  for (const Talker& talker : list) forwards += std::to_string(talker.number);
  for (auto at = list.end(); at != list.begin();) backwards += std::to_string((--at)->number);
  std::ranges::reverse(backwards);
  CHECK(forwards == backwards);
  CHECK(forwards.size() == list.size());
  CHECK(list.pool().in_use() == list.size());
  return forwards;
}

TEST_CASE("a list inserts and erases at either end and in the middle") {
  Talkers list = list_of("24");
  list.emplace_front(1);
  const auto three = list.emplace(std::next(list.begin(), 2), 3);
  CHECK(digits_of(list) == "1234");
  CHECK(list.erase(std::prev(three)) == three);
  CHECK(list.front().number == 1);
  CHECK(list.back().number == 4);
  list.pop_front();
  list.pop_back();
  CHECK(digits_of(list) == "3");
  CHECK(list.erase(three) == std::as_const(list).end());
  CHECK(list.empty());
}

TEST_CASE("a list's iterators step both ways and work with the standard algorithms") {
  Talkers list = list_of("123");
  auto at = list.begin();
  CHECK((at++)->number == 1);
  CHECK((at--)->number == 2);
  CHECK(at == list.begin());
  CHECK(&*std::ranges::find(list, 3, &Talker::number) == &list.back());
}

TEST_CASE("an object lies in its node, just after the two links, and never moves") {
  Talkers list = list_of("12");
  const Talker* first = &list.front();
  CHECK(address_of(&list.back()) - address_of(first) == 2 * sizeof(void*) + sizeof(Talker));
  for (int i = 0; i < 500; ++i) list.emplace_back();
  CHECK(&list.front() == first);
}

TEST_CASE("a list runs each object's whole life cycle, and keeps its nodes until it shrinks") {
  CHECK(notes_of([] { list_of("1"); }) == "create after before destroy cleanup");
  Talkers list = list_of("12");
  list.clear();
  CHECK(list.pool().chunks() == 1);
  list.shrink_to_fit();
  CHECK(list.pool().chunks() == 0);
}

TEST_CASE("a list is as it was after a constructor throws, and sound after a destructor does") {
  Talkers list = list_of("123");
  notes_failing_in("create", [&] { list.emplace(std::next(list.begin()), 9); });
  CHECK(digits_of(list) == "123");
  notes_failing_in("destroy", [&] { list.erase(std::next(list.begin())); });
  CHECK(digits_of(list) == "13");
}

TEST_CASE("lists move and swap, full or empty, with no step on their objects") {
  Talkers full = list_of("12");
  const auto first = full.begin();
  Talkers other;
  CHECK(notes_of([&] { full.swap(other); }) == "");
  CHECK(digits_of(full) == "");
  CHECK(first == other.begin());
  full.emplace_back(3);
  CHECK(notes_of([&] { full = std::move(other); }) == "before destroy cleanup");
  full.swap(full);
  CHECK(digits_of(full) == "12");
}

struct alignas(64) Branch : Class<Branch> {
  void do_create(int depth) {
    for (int i = 0; i < depth; ++i) twigs.emplace_back(depth - 1);
  }
  void do_destroy() override { note(address_of(this) % 64 == 0 ? "aligned" : "askew"); }

  NodeList<Branch> twigs;
};

TEST_CASE("an over-aligned class can hold a list of its own kind") {
  CHECK(notes_of([] { const Local<Branch> tree(2); }) == "aligned aligned aligned aligned aligned");
}

}  // namespace
}  // namespace lifeline::test
