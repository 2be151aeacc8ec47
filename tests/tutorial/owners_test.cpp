// The picture of who owns whom. Its geometry is judged from the drawing alone.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "layout/text.hpp"
#include "layout/timeline.hpp"
#include "layout/views.hpp"
#include "replay/reader.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

using layout::Area;
using layout::Picture;
using layout::Point;
using layout::Stroke;
using layout::View;
using layout::Wire;
using replay::StepNumber;
using replay::Trace;

constexpr float kPaneWidth = 640;

std::string owners_program(const std::string& name) {
  return LIFELINE_TEST_SOURCES "/owners/" + name + ".cpp";
}

Trace owners_trace(const std::string& name, const std::string& argument = "none") {
  const Scratch scratch;
  const std::string file = scratch.path("trace.jsonl");
  REQUIRE(run_lifeline({"export", owners_program(name), "-o", file, "--", argument}).status == 0);
  return replay::read_trace(read_file(file), name);
}

const replay::Output& output_starting(const Trace& trace, std::string_view start) {
  const auto output = std::ranges::find_if(
      trace.outputs, [&](const replay::Output& piece) { return piece.text.starts_with(start); });
  REQUIRE(output != trace.outputs.end());
  return *output;
}

Picture owners_where_it_prints(const Trace& trace, std::string_view start) {
  return layout::picture_at(trace, View::owners, output_starting(trace, start).step, kPaneWidth);
}

std::string lines_of(const Picture& picture) {
  std::string text;
  for (const layout::PictureLine& line : picture.lines) text += line.text + '\n';
  return text;
}

/// Each outlined tile, with the name that is written first in it.
std::vector<std::pair<std::string, Area>> boxes_in(const Picture& picture) {
  std::vector<std::pair<std::string, Area>> boxes;
  for (const layout::Tile& tile : picture.tiles) {
    if (tile.stroke == Stroke::none) continue;
    const Area area = tile.area;
    const auto name = std::ranges::find_if(picture.writing, [&](const layout::Writing& writing) {
      return writing.area.x >= area.x && writing.area.x < area.x + area.width &&
             writing.area.y >= area.y && writing.area.y < area.y + area.height;
    });
    boxes.emplace_back(name != picture.writing.end() ? name->text : "", area);
  }
  return boxes;
}

Area between(Point one, Point other) {
  return {std::min(one.x, other.x), std::min(one.y, other.y), std::abs(one.x - other.x),
          std::abs(one.y - other.y)};
}

/// With a `margin`, also if they only touch.
bool meet(Area one, Area other, float margin = 0) {
  return one.x < other.x + other.width + margin && other.x < one.x + one.width + margin &&
         one.y < other.y + other.height + margin && other.y < one.y + one.height + margin;
}

/// The name of the box that has the point on its edge; empty if there is none.
std::string box_at(const Picture& picture, Point point) {
  for (const auto& [name, area] : boxes_in(picture)) {
    if (meet(area, between(point, point), 0.1F)) return name;
  }
  return {};
}

std::vector<Wire> wires_from_boxes(const Picture& picture) {
  std::vector<Wire> wires = picture.wires;
  std::erase_if(wires, [](const Wire& wire) { return wire.points.front().y < 18; });  // The legend.
  return wires;
}

bool run_together(const Wire& one, const Wire& other) {
  for (std::size_t i = 1; i < one.points.size(); ++i) {
    for (std::size_t k = 1; k < other.points.size(); ++k) {
      const Area a = between(one.points[i - 1], one.points[i]);
      const Area b = between(other.points[k - 1], other.points[k]);
      if ((a.width == 0) == (b.width == 0) && meet(a, b, 0.1F)) return true;
    }
  }
  return false;
}

bool any_runs_through(const std::vector<Wire>& wires, Area area) {
  for (const Wire& wire : wires) {
    for (std::size_t i = 1; i < wire.points.size(); ++i) {
      if (meet(between(wire.points[i - 1], wire.points[i]), area)) return true;
    }
  }
  return false;
}

/// What is wrong with its geometry; empty for nothing.
std::string flaw_in(const Picture& picture) {
  const auto boxes = boxes_in(picture);
  const std::vector<Wire> wires = wires_from_boxes(picture);
  for (const auto& [name, area] : boxes) {
    if (area.x + area.width > picture.width || area.y + area.height > picture.height)
      return name + " sticks out";
    if (std::ranges::count_if(boxes, [&](const auto& box) { return meet(box.second, area, 1); }) >
        1)
      return name + " overlaps another";
    if (any_runs_through(wires, area)) return "a wire runs through " + name;
  }
  for (const Wire& wire : wires) {
    for (const Point end : {wire.points.front(), wire.points.back()}) {
      const auto has_it = [end](const auto& box) {
        return meet(box.second, between(end, end), 0.1F);
      };
      if (std::ranges::none_of(boxes, has_it)) return "a wire has a loose end";
    }
    for (const Wire& other : wires) {
      if (wire.points.back() != other.points.back() && run_together(wire, other))
        return "the wire to " + box_at(picture, wire.points.back()) + " runs along another";
    }
  }
  for (const layout::PictureLine& line : picture.lines) {
    if (layout::width_of(line.text) > layout::kPictureColumns) return "too long: " + line.text;
  }
  return {};
}

void check_owners(const Trace& trace, float width, StepNumber stride) {
  const layout::Painter paint = layout::painter_of(trace, View::owners);
  std::map<std::string, Area> places;
  for (StepNumber step = 1; step <= trace.last(); step += stride) {
    CAPTURE(step);
    const Picture picture = paint(step, width);
    REQUIRE(flaw_in(picture) == "");
    for (const layout::Tile& tile : picture.tiles) {
      const auto object = std::ranges::find_if(trace.objects, [&](const replay::Object& each) {
        return tile.stroke != Stroke::none && tile.tip.starts_with(std::string(each.name) + " (");
      });
      if (object == trace.objects.end()) continue;
      REQUIRE(object->first <= step);
      REQUIRE(places.emplace(object->name, tile.area).first->second == tile.area);
    }
  }
}

TEST_CASE("thirty nodes stay put and apart and no wire runs through one or along another") {
  // The references that each program has made by the time it is built.
  for (const auto& [shape, wires] : {std::pair{"chain", 29 + 2},
                                     {"tree", 2 * 30 + 1},
                                     {"star", 29 + 1},
                                     {"ring", 30 + 2},
                                     {"vector", 30},
                                     {"tangle", 2 * 30}}) {
    INFO(std::string(shape));
    const Trace trace = owners_trace("shapes", shape);
    for (const float width : {300.F, kPaneWidth, 1400.F}) check_owners(trace, width, 13);
    const Picture picture = owners_where_it_prints(trace, "built");
    CHECK(flaw_in(picture) == "");
    CHECK(std::ssize(wires_from_boxes(picture)) == wires);
    if (std::string_view(shape) != "tree" && std::string_view(shape) != "tangle")
      CHECK(picture.width <= kPaneWidth);
  }
}

TEST_CASE("the owners of every scene are drawn without a flaw at every step") {
  int pictures = 0;
  for_each_scene([&](const course::Tour& tour) {
    if (!layout::has_picture(tour.player().trace(), View::owners)) return;
    check_owners(tour.player().trace(), kPaneWidth, 1);
    ++pictures;
  });
  CHECK(pictures > 10);
}

TEST_CASE("each kind of reference has a stroke of its own and leads to its target") {
  const Trace trace = owners_trace("house");
  check_owners(trace, kPaneWidth, 1);
  const Picture picture = owners_where_it_prints(trace, "cat");
  std::map<std::string, std::vector<Stroke>> strokes;
  for (const Wire& wire : wires_from_boxes(picture)) {
    strokes[box_at(picture, wire.points.front()) + " > " + box_at(picture, wire.points.back())]
        .push_back(wire.stroke);
  }
  CHECK(strokes == decltype(strokes){{"cat > new Pet", {Stroke::solid}},
                                     {"dog > new Pet#2", {Stroke::solid}},
                                     {"watcher > new Pet#3", {Stroke::dashed}},
                                     {"borrowed > new Toy", {Stroke::dotted}},
                                     {"house > new Toy", {Stroke::solid}},
                                     {"house > new Pet", {Stroke::solid}},
                                     {"new Pet > new Pet#2", {Stroke::thick}},
                                     {"new Pet#2 > new Pet", {Stroke::dashed, Stroke::thick}}});
  const char use_count = output_starting(trace, "cat").text.at(4);
  CHECK(in_order(lines_of(picture), {"watcher has expired", "  shelf.toy (unique_ptr) owns new Toy",
                                     fmt::format("new Pet (Pet): count {}, weak 1\n", use_count)}));
}

TEST_CASE("a reference dangles and a cycle is abandoned from the step that makes it so") {
  const Trace trace = owners_trace("house");
  const auto text_at = [&](const char* output) {
    return lines_of(owners_where_it_prints(trace, output));
  };
  CHECK(text_at("cat").starts_with("! Cycle: new Pet and new Pet#2 own each other.\n"));
  CHECK(in_order(text_at("dangling"), {"! borrowed dangles.", "own each other.\n"}));
  CHECK(in_order(text_at("lost"), {"own each other; nothing else does.", "kept only by a cycle"}));
}

TEST_CASE("a cycle is never called abandoned while an owner that the trace lacks has it") {
  const Trace trace = owners_trace("hidden_owner");
  CHECK(in_order(lines_of(owners_where_it_prints(trace, "tied")),
                 {"owns itself.", "count 2; the trace names 1 of its owners"}));
  for (StepNumber step = 1; step <= trace.last(); ++step) {
    CHECK_FALSE(contains(lines_of(layout::picture_at(trace, View::owners, step, kPaneWidth)),
                         "nothing else"));
  }
}

TEST_CASE("of thousands of objects those near the step are drawn and the rest are counted") {
  constexpr int kObjects = 3000;
  std::string text = "{\"lifeline\":1}\n";
  for (int id = 1; id <= kObjects; ++id) {
    text += fmt::format(R"({{"event":"object","id":{0},"name":"n{0}","origin":"allocation"}}
{{"event":"appear","id":{0}}}
{{"event":"field","id":{0},"field":0,"name":"next","link":"shared_ptr","value":"null"}}
{{"event":"set","id":{1},"field":0,"target":{0}}}
)",
                        id, std::max(id - 1, 1));
  }
  text += fmt::format("{{\"event\":\"set\",\"id\":{},\"field\":0,\"target\":1}}\n", kObjects);
  const Trace trace = replay::read_trace(text, "ring");
  const layout::Painter paint = layout::painter_of(trace, View::owners);
  for (const int made : {kObjects, 200, 1777}) {
    const Picture picture = paint(static_cast<StepNumber>(2 * made), kPaneWidth);
    CHECK(flaw_in(picture) == "");
    CHECK(picture.news.width > 0);
    CHECK(in_order(lines_of(picture), {fmt::format(" {} objects and 0 variables are left out",
                                                   made - std::ssize(boxes_in(picture))),
                                       fmt::format("owns n{}\n", made)}));
  }
  CHECK(contains(lines_of(paint(trace.last(), kPaneWidth)), "n1 and 2999 more own each other"));
}

TEST_CASE("a lane has the counts of its object up to the horizon") {
  const Trace trace = owners_trace("house");
  const auto counts_until = [&](StepNumber horizon) {
    const layout::Timeline timeline = layout::lay_out_timeline(trace, horizon);
    const auto lane = std::ranges::find(timeline.lanes, "new Pet", &layout::Lane::name);
    CHECK(lane->tallies.back().steps.last == horizon);
    std::vector<std::uint64_t> counts;
    for (const layout::Tally& tally : lane->tallies) counts.push_back(tally.owners);
    return counts;
  };
  CHECK(counts_until(output_starting(trace, "cat").step) == std::vector<std::uint64_t>{1, 2, 3});
  CHECK(counts_until(trace.last()) == std::vector<std::uint64_t>{1, 2, 3, 2, 1});
}

TEST_CASE("print shows a picture at a step and refuses one that the trace lacks") {
  const std::string house = owners_program("house");
  CHECK(contains(run_lifeline({"print", house, "--view", "owners"}).out, "never freed"));
  CHECK(in_order(run_lifeline({"print", house, "--view", "owners", "--at", "1"}).out,
                 {"Step 1 of", "Nothing refers to an object"}));
  check_refused({"print", house, "--view", "owner"}, "has no such picture; it has");
  check_refused({"print", house, "--at", "1"}, "--view");
  check_refused({"print", owners_program("shapes"), "--view", "owners"}, "has no such picture");
}

TEST_CASE("a scene opens with the picture that it names and the next without") {
  const Scratch scratch;
  std::filesystem::create_directories(scratch.path("pets"));
  scratch.write("pets/a.cpp", "struct A { ~A() {} };\nint main() { A* a = new A; delete a; }\n");
  scratch.write("pets/none.cpp", "int main() {}\n");
  const auto write_lesson = [&](const char* file, const char* view) {
    scratch.write("pets/lesson.md",
                  fmt::format("# Pets\n\n## One\n\n```scene\nfile = \"{}\"\nview = \"{}\"\n```\n\n"
                              "## Two\n\n```scene\nfile = \"a.cpp\"\nid = \"again\"\n```\n",
                              file, view));
  };
  write_lesson("a.cpp", "owners");
  const auto steps = [&](const char* keys) {
    return run_lifeline({"step", "pets", "--lessons", scratch.path()}, keys).out;
  };
  const std::string text = steps("G]G\n");
  CHECK(in_order(text, {"new A (A): destroyed", "Pets / Two"}));
  CHECK_FALSE(in_order(text, {"Pets / Two", "new A (A)"}));
  write_lesson("a.cpp", "owner");
  check_refused({"check", "pets", "--lessons", scratch.path()}, "lesson.md:7: unknown view");
  write_lesson("none.cpp", "owners");
  check_refused({"check", "pets", "--lessons", scratch.path()}, "has no picture \"owners\"");
}

}  // namespace
}  // namespace lifeline::test
