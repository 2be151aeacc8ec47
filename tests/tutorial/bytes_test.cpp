// The picture of an instance's bytes, held against what the traced program prints of itself.
#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <set>

#include "layout/caption.hpp"
#include "layout/instance_rows.hpp"
#include "layout/outline.hpp"
#include "layout/views.hpp"
#include "replay/reader.hpp"
#include "tutorial/product.hpp"

namespace lifeline::test {
namespace {

using layout::InstanceRow;

const replay::Trace& layouts_trace() {
  static const replay::Trace kTrace = [] {
    const Scratch scratch;
    const std::string file = scratch.path("trace.jsonl");
    const Outcome outcome =
        run_lifeline({"export", LIFELINE_TEST_SOURCES "/bytes/layouts.cpp", "-o", file});
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    return replay::read_trace(read_file(file), "layouts");
  }();
  return kTrace;
}

/// What an instance has printed of itself.
struct SelfPortrait {
  replay::Index object;
  replay::StepNumber step;
  std::set<std::string> parts;  ///< "8 4 cents"
  std::string bytes;
};

std::vector<SelfPortrait> self_portraits(const replay::Trace& trace) {
  std::vector<SelfPortrait> portraits;
  for (const replay::Output& output : trace.outputs) {
    std::vector<std::string> words;
    for (const auto word : std::views::split(output.text, '|'))
      words.emplace_back(word.begin(), word.end());
    if (words.size() < 2) continue;
    const replay::Span& report = trace.spans[trace.step(output.step).span];
    portraits.push_back({trace.spans[report.parent].object,
                         output.step,
                         {words.begin() + 1, words.end() - 1},
                         words.back()});
  }
  REQUIRE(portraits.size() == 8);
  return portraits;
}

/// The lines under the object's title.
std::vector<std::string> byte_lines(const replay::Trace& trace, std::string_view name,
                                    replay::StepNumber step) {
  std::vector<std::string> lines;
  bool is_its = false;
  for (const auto& line : layout::picture_at(trace, layout::View::bytes, step, 640).lines) {
    if (is_its && line.text.empty()) break;
    if (is_its) lines.push_back(line.text);
    is_its = is_its || line.text.starts_with(fmt::format("{} : ", name));
  }
  REQUIRE_FALSE(lines.empty());
  return lines;
}

std::string byte_text(const replay::Trace& trace, std::string_view name, replay::StepNumber step) {
  std::string text;
  for (const std::string& line : byte_lines(trace, name, step)) text += line + '\n';
  return text;
}

TEST_CASE("each part of an instance is drawn where the program finds it, and the rest is padding") {
  const replay::Trace& trace = layouts_trace();
  for (const SelfPortrait& portrait : self_portraits(trace)) {
    INFO(byte_text(trace, trace.objects[portrait.object].name, portrait.step));
    std::set<std::string> drawn;
    std::uint64_t end = 0;
    for (const InstanceRow& row : layout::instance_rows(trace, portrait.object, portrait.step)) {
      CHECK(row.offset == std::exchange(end, row.offset + row.size));
      if (row.kind == InstanceRow::Kind::padding) continue;
      const std::string target = row.name == "interface pointer" ? " " + row.value : "";
      drawn.insert(fmt::format("{} {} {}{}", row.offset, row.size, row.name, target));
    }
    CHECK(drawn == portrait.parts);
    CHECK(end == portrait.bytes.size() / 2);
  }
}

TEST_CASE("every byte that the picture spells out is the one in memory") {
  const replay::Trace& trace = layouts_trace();
  constexpr std::size_t kFirstCell = 7;
  int others_than_zero = 0;
  for (const SelfPortrait& portrait : self_portraits(trace)) {
    for (const std::string& line :
         byte_lines(trace, trace.objects[portrait.object].name, portrait.step)) {
      INFO(line);
      const std::size_t offset = std::stoul(line.substr(1));
      if (line.find(" bytes") != std::string::npos) continue;
      for (std::size_t column = offset % 8; column < 8; ++column) {
        const std::string cell = line.substr(kFirstCell + 3 * column, 2);
        if (cell.find_first_not_of("0123456789abcdef") != std::string::npos) break;
        CHECK(cell == portrait.bytes.substr(2 * (offset / 8 * 8 + column), 2));
        others_than_zero += cell != "00" ? 1 : 0;
      }
    }
  }
  // Two parcels with true, -2.75, 258 and -2, and a coin with 50.
  CHECK(others_than_zero == 2 * (1 + 2 + 2 + 4) + 1);
}

TEST_CASE("the bytes are garbage at new-instance, and zeros with a class pointer at init") {
  const replay::Trace& trace = layouts_trace();
  const replay::StepNumber allocated = trace.objects[0].first;
  for (const InstanceRow& row : layout::instance_rows(trace, 0, allocated)) CHECK(row.is_garbage);
  for (const InstanceRow& row : layout::instance_rows(trace, 0, allocated + 1))
    CHECK_FALSE(row.is_garbage);
  CHECK(in_order(byte_text(trace, "parcel", allocated + 1),
                 {"class pointer → Parcel", "00 00 00 00 00 00 00 00  grams = 0"}));
}

TEST_CASE("fast placement leaves the padding as garbage, and its steps are told as an instance's") {
  const replay::Trace& trace = layouts_trace();
  const auto coin = std::ranges::find(trace.objects, "coin", &replay::Object::name);
  REQUIRE(coin != trace.objects.end());
  CHECK(in_order(byte_text(trace, "coin", coin->first), {"→ Coin", "?? ?? ?? ??  padding"}));
  CHECK(layout::caption(trace, coin->first).starts_with("The class pointer is set"));
  const std::vector<layout::Row> rows = layout::rows_of(trace, coin->first);
  REQUIRE(rows.size() == 2);
  CHECK(rows[0].depth == rows[1].depth);
}

TEST_CASE("a count is drawn in the word that holds it, and in no other") {
  const replay::Trace& trace = layouts_trace();
  const replay::StepNumber step = trace.outputs.back().step;
  CHECK(in_order(byte_text(trace, "ticket", step), {"reference count (", "hidden field = 1"}));
  CHECK(
      in_order(byte_text(trace, "ticket#2", step), {"reference count = 2", "00  hidden field\n"}));
  CHECK(in_order(byte_text(trace, "ticket#3", step), {"reference count (", "00  hidden field\n"}));
}

TEST_CASE("a plain base of a traceable class is part of the instance, and no object of its own") {
  const replay::Trace& trace = layouts_trace();
  for (const replay::Object& object : trace.objects) {
    CHECK_MESSAGE((object.type != "Ringing" && object.type != "Tagged"), object.name);
    CHECK_FALSE(object.name.starts_with("bell."));
  }
  const auto ring = std::ranges::find(trace.spans, "Ringing::ring", &replay::Span::name);
  REQUIRE(ring != trace.spans.end());
  REQUIRE(ring->object != replay::kNone);
  CHECK(trace.objects[ring->object].name == "bell");
  const auto pointer = std::ranges::find(trace.variables, "ringing", &replay::Variable::name);
  REQUIRE(pointer != trace.variables.end());
  CHECK(pointer->values.at(ring->first).target == ring->object);
}

}  // namespace
}  // namespace lifeline::test
