#include <array>
#include <vector>

#include "memory/steps.hpp"

namespace lifeline::test {
namespace {

TEST_CASE("a first-fit heap with five units free has no room for three, until two runs join") {
  FirstFitHeap heap(10);
  std::array<void*, 10> units{};
  for (void*& unit : units) unit = heap.allocate(16);
  for (const std::size_t index : {1U, 2U, 4U, 7U, 8U}) heap.free(units.at(index));
  CHECK_THROWS_WITH_AS(static_cast<void>(heap.allocate(33)),
                       "no room for 3: 5 free, at most 2 in a row", std::bad_alloc);
  heap.free(units[3]);
  CHECK(heap.longest_free_run() == 4);
  CHECK(heap.allocate(33) == units[1]);
  CHECK(heap.allocate(0) == units[4]);
  CHECK(heap.free_units() == 2);
}

TEST_CASE("a first-fit heap refuses what it did not hand out, and sizes that make no sense") {
  FirstFitHeap heap(4);
  auto* storage = static_cast<std::byte*>(heap.allocate(32));
  std::byte elsewhere{};
  for (std::byte* wrong : {storage + 1, storage + 16, storage + 64, &elsewhere})
    CHECK_THROWS_AS(heap.free(wrong), std::invalid_argument);
  heap.free(storage);
  CHECK_THROWS_AS(heap.free(storage), std::invalid_argument);
  CHECK_THROWS_AS(static_cast<void>(heap.allocate(std::size_t{1} << 60U)), NoRoom);
  CHECK_THROWS_AS(FirstFitHeap(0), std::invalid_argument);
  CHECK_THROWS_AS(FirstFitHeap(4, 24), std::invalid_argument);
}

TEST_CASE("a standard container can live in a first-fit heap") {
  FirstFitHeap heap(4);
  {
    const std::pmr::vector<int> numbers(8, &heap);
    CHECK(heap.free_units() == 2);
  }
  CHECK(heap.free_units() == 4);
}

}  // namespace
}  // namespace lifeline::test
