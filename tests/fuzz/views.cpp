#include "fuzz/views.hpp"

#include <doctest/doctest.h>

#include <sstream>

#include "course/quiz.hpp"
#include "export/formats.hpp"
#include "export/handout.hpp"
#include "layout/caption.hpp"
#include "layout/comparison.hpp"
#include "layout/detail.hpp"
#include "layout/marks.hpp"
#include "layout/outline.hpp"
#include "layout/snapshot.hpp"
#include "layout/text.hpp"
#include "layout/unchecked.hpp"
#include "layout/views.hpp"
#include "terminal/print.hpp"

namespace lifeline::test {
namespace {

using replay::StepNumber;
using replay::Trace;

void require_printable(std::string_view text) { REQUIRE(layout::printable(text) == text); }

void require_step(StepNumber step, StepNumber last) {
  REQUIRE(step >= 1);
  REQUIRE(step <= last);
}

void show_state(const Trace& trace, StepNumber step) {
  for (const std::string& fact : layout::detail_of(trace, step, step).facts)
    require_printable(fact);
  const layout::Snapshot snapshot = layout::snapshot_at(trace, step);
  for (const layout::Card& card : snapshot.objects) {
    require_printable(card.name + card.type);
    for (const layout::Slot& field : card.fields) require_printable(field.name + field.value);
  }
  for (const layout::Slot& slot : snapshot.variables) require_printable(slot.name + slot.value);
  for (const layout::OutputLine& line : snapshot.output) require_printable(line.text);
}

void show_timeline(const Trace& trace, StepNumber horizon) {
  const layout::Timeline timeline = layout::lay_out_timeline(trace, horizon);
  for (const layout::Lane& lane : timeline.lanes) {
    require_printable(lane.name + lane.detail);
    for (const layout::Bar& bar : lane.bars) {
      require_step(bar.steps.first, bar.steps.last);
      require_step(bar.steps.last, horizon);
    }
    for (const layout::Mark& mark : lane.marks)
      require_printable(layout::style_of(trace, lane, mark).word);
    for (const layout::Trigger& trigger : lane.triggers)
      REQUIRE(trigger.lane < timeline.lanes.size());
  }
}

void show_pictures(const Trace& trace, Mutator& dice) {
  for (const layout::View view : layout::kViews) {
    if (!layout::has_picture(trace, view)) continue;
    const layout::Painter paint = layout::painter_of(trace, view);
    for (StepNumber step = 1; step <= trace.last(); ++step) {
      if (dice.below(trace.last()) >= 12) continue;
      const layout::Picture picture = paint(step, static_cast<float>(100 + dice.below(1200)));
      REQUIRE(picture.width >= 0);
      REQUIRE(picture.height >= 0);
      for (const layout::Writing& writing : picture.writing) require_printable(writing.text);
      for (const layout::Tile& tile : picture.tiles) require_printable(tile.tip);
      for (const layout::PictureLine& line : picture.lines) require_printable(line.text);
    }
  }
}

void export_somehow(course::Show show, Mutator& dice) {
  std::ostringstream out;
  try {
    switch (dice.below(16)) {
      case 0: {
        course::Player player(std::move(show));
        exporting::Handout().add(player, nullptr, nullptr);
        return;
      }
      case 1:
      case 2: out << exporting::svg_of(show, true); break;
      case 3:
      case 4: out << exporting::mermaid_of(show); break;
      case 5:
      case 6: out << exporting::trace_events_of(show); break;
      default: terminal::print_show(show, out, false);
    }
  } catch (const std::runtime_error& refusal) {
    REQUIRE(refusal.what() == doctest::Contains("too large"));
  }
  REQUIRE(layout::is_utf8(out.view()));
  REQUIRE(out.view().find('\x1b') == std::string_view::npos);
}

}  // namespace

void show_every_way(Trace trace, const Trace& other, Mutator& dice) {
  const StepNumber last = trace.last();
  for (StepNumber step = 1; step <= last; ++step) {
    const std::string caption = layout::caption(trace, step);
    REQUIRE(!caption.empty());
    require_printable(caption);
    for (const layout::Row& row : layout::rows_of(trace, step)) require_printable(row.text);
    if (step == last || dice.below(last) < 8) show_state(trace, step);
  }
  show_timeline(trace, last);
  show_timeline(trace, static_cast<StepNumber>(1 + dice.below(last)));
  show_pictures(trace, dice);
  require_printable(layout::compare(trace, other).summary);
  for (const course::PlacedQuestion& question : course::quiz_for(trace)) {
    require_step(question.step, last);
    REQUIRE(question.right < question.choices.size());
  }

  course::Show show{"mutant", "Mutant", {}, {{}, std::move(trace)}};
  show.recipe.program.sources = {"mutant.jsonl"};
  show.findings = layout::findings_of(show.recording.trace);
  for (const layout::Finding& finding : show.findings) {
    require_step(finding.step, last);
    require_printable(finding.message + finding.type);
    REQUIRE(finding.count >= 1);
    for (const std::string& part : finding.parts) require_printable(part);
  }
  show.unchecked = layout::unchecked_in(show.recording.trace);
  for (const std::string& gap : show.unchecked) require_printable(gap);
  export_somehow(std::move(show), dice);
}

}  // namespace lifeline::test
