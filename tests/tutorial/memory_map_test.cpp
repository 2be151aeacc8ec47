// The memory map, held against what a program prints of the addresses that it was given.
#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "layout/views.hpp"
#include "replay/reader.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

constexpr const char* kShuffle = LIFELINE_TEST_SOURCES "/memory_map/shuffle.cpp";

replay::Trace shuffled(const std::string& store) {
  const Scratch scratch;
  const std::string file = scratch.path("trace.jsonl");
  REQUIRE(run_lifeline({"export", kShuffle, "-o", file, "--", store}).status == 0);
  return replay::read_trace(read_file(file), store);
}

layout::Picture map_at(const replay::Trace& trace, replay::StepNumber step) {
  return layout::picture_at(trace, layout::View::memory, step, 640);
}

std::vector<std::string> words_in(const std::string& line) {
  std::istringstream stream(line);
  return {std::istream_iterator<std::string>(stream), {}};
}

std::string map_text(const layout::Picture& map) {
  std::string text;
  for (const layout::PictureLine& line : map.lines) text += line.text + '\n';
  return text;
}

/// The tiles that lie level with each label that starts with `label`.
std::vector<layout::Tile> tiles_beside(const layout::Picture& map, std::string_view label) {
  std::vector<layout::Tile> tiles;
  for (const layout::Writing& writing : map.writing) {
    if (writing.area.x != 0 || !writing.text.starts_with(label)) continue;
    std::ranges::copy_if(map.tiles, std::back_inserter(tiles),
                         [&](const layout::Tile& tile) { return tile.area.y == writing.area.y; });
  }
  return tiles;
}

std::string text_on(const layout::Picture& map, const layout::Tile& tile) {
  const auto writing = std::ranges::find(map.writing, tile.area, &layout::Writing::area);
  return writing != map.writing.end() ? writing->text : "";
}

/// Which of the heap's twelve units a tile covers, judged by where it is drawn.
std::pair<std::size_t, std::size_t> units_under(const layout::Tile& tile,
                                                const std::vector<layout::Tile>& row) {
  const float left = row.front().area.x;
  const float unit = (row.back().area.x + row.back().area.width - left) / 12;
  return {std::lround((tile.area.x - left) / unit), std::lround(tile.area.width / unit)};
}

TEST_CASE("the map of a first-fit heap has each allocation where its address says") {
  const replay::Trace trace = shuffled("heap");
  int misfits = 0;
  for (const replay::Output& output : trace.outputs) {
    INFO(output.text);
    const std::vector<std::string> printed = words_in(output.text);
    const layout::Picture map = map_at(trace, output.step);
    const std::vector<layout::Tile> row = tiles_beside(map, "units");
    std::string drawn(12, '?');
    for (const layout::Tile& tile : row) {
      const auto [first, count] = units_under(tile, row);
      drawn.replace(first, count, count, tile.fill == layout::Tile::Fill::none ? '.' : '#');
    }
    CHECK(drawn == printed.at(1));
    CHECK(in_order(map_text(map),
                   {": " + std::to_string(std::ranges::count(drawn, '.')) + " of 12 units free"}));

    const std::string& refused = printed.at(2);
    CHECK(in_order(map_text(map), {" wanted"}) == (refused != "0"));
    for (const layout::Tile& tile : tiles_beside(map, refused + " wanted")) {
      const auto [first, count] = units_under(tile, row);
      if (tile.fill == layout::Tile::Fill::hatched) {
        CHECK(drawn.at(first) == '#');
        ++misfits;
      } else {
        CHECK(drawn.substr(first, count) == std::string(count, '.'));
        CHECK(count < std::stoul(refused));
      }
    }
  }
  CHECK(misfits > 5);
}

/// Also checks that the slot on top of the free stack is the one that the program gets next.
void check_slots(const std::string& store, std::string_view chunk) {
  const replay::Trace trace = shuffled(store);
  std::string top;
  int predictions = 0;
  for (const replay::Output& output : trace.outputs) {
    INFO(output.text);
    const std::vector<std::string> printed = words_in(output.text);
    if (printed.front() == "got" && !top.empty()) {
      CHECK(printed.at(1) == top);
      ++predictions;
    }
    if (printed.front() != "slots") continue;
    const layout::Picture map = map_at(trace, output.step);
    std::set<std::string> used;
    std::set<std::string> unused;
    for (const layout::Tile& tile : tiles_beside(map, chunk)) {
      const std::vector<std::string> words = words_in(text_on(map, tile));
      (words.back() == "free" || words.back() == "(idle)" ? unused : used).insert(words.front());
    }
    CHECK(used == std::set(printed.begin() + 1, printed.end()));
    CHECK(in_order(map_text(map), {": " + std::to_string(printed.size() - 1) + " of "}));

    const std::vector<layout::Tile> stack = tiles_beside(map, "free stack");
    CHECK(stack.size() == std::min<std::size_t>(unused.size(), 6));
    for (const layout::Tile& tile : stack) CHECK(unused.contains(text_on(map, tile)));
    top = stack.empty() ? "" : text_on(map, stack.front());
  }
  CHECK(predictions > 10);
}

TEST_CASE("the map of a pool has the slots that the program holds, and foretells the next") {
  check_slots("pool", "chunk");
}

TEST_CASE("the map of a factory has the objects that are out, and foretells the next") {
  check_slots("factory", "block");
}

TEST_CASE("the map has each kind of record in its pool's slot for as long as it lives") {
  const replay::Trace trace = shuffled("records");
  REQUIRE(trace.outputs.size() == 4);
  const auto text_at = [&](std::size_t line) {
    return map_text(map_at(trace, trace.outputs[line].step));
  };
  CHECK(in_order(text_at(0), {"stack", "[mine]", "heap", "[tray]", "[1.1 saucer (idle)]",
                              "[1.1 ticket]", "[1.1 Dot]", "[1.1 Cup]", "[1.1 spoon]"}));
  CHECK(in_order(text_at(1), {"[1.1 ticket]", "[1.1 free]", "[1.1 free]", "[1.1 free]"}));
  CHECK(in_order(text_at(2), {"[1.1 Dot#2]", "[1.1 Cup#2]", "[1.1 spoon#2]"}));
  CHECK_FALSE(in_order(text_at(2), {"elsewhere"}));
  // `mine`, the saucer's, and one in each round.
  CHECK(std::ranges::count(trace.objects, "Cup", &replay::Object::type) == 4);
}

TEST_CASE("recycling an object does not end its plain members") {
  CHECK(run_lifeline({"check", kShuffle, "--", "records"}).status == 0);
}

TEST_CASE("the map has no place for an object whose new-instance has found none") {
  const course::Tour tour = tour_of("fragmentation/parcels");
  const replay::Trace& trace = tour.player().trace();
  const auto refusal =
      std::ranges::find(trace.moves, record::Move::refuse, &replay::StoreMove::move);
  REQUIRE(refusal != trace.moves.end());
  CHECK_FALSE(in_order(map_text(map_at(trace, refusal->step)), {"parcel"}));
}

}  // namespace
}  // namespace lifeline::test
