#include "export/scene_data.hpp"

#include <algorithm>

#include "course/gallery.hpp"
#include "export/film.hpp"
#include "export/formats.hpp"
#include "export/panels.hpp"
#include "export/picture_drawing.hpp"
#include "export/timeline_drawing.hpp"
#include "layout/caption.hpp"
#include "layout/text.hpp"

namespace lifeline::exporting {
namespace {

using course::Player;
using replay::StepNumber;

constexpr StepNumber kMostSteps = 5000;

// Everything is drawn again at each step, so the work is the steps times the things there are.
constexpr std::size_t kMostWork = 3'000'000;
constexpr std::size_t kMostWorkForPictures = 200'000;

/// On a phone, beside the timeline, and enlarged.
constexpr std::array kPictureWidths = {340, 540, 820};

std::size_t work_for(const replay::Trace& trace) {
  std::size_t things = trace.variables.size();
  for (const replay::Object& object : trace.objects) things += 1 + object.fields.size();
  for (const replay::Output& output : trace.outputs) {
    things +=
        output.text.size() / 40 + static_cast<std::size_t>(std::ranges::count(output.text, '\n'));
  }
  return things * trace.last();
}

Json whole_pixels(double length) { return std::lround(length); }

Json step_data(Player& player, StepNumber number) {
  const replay::Trace& trace = player.trace();
  const replay::Step& step = trace.step(number);
  const replay::Place shown = trace.last_place(number);
  const auto line_of = [&shown](replay::Place place) {
    return place.source == shown.source ? place.line : 0;
  };
  std::vector<Json> waiting;
  for (auto span = step.span; span != replay::kNone && waiting.size() < 16;
       span = trace.spans[span].parent) {
    waiting.emplace_back(line_of(trace.spans[span].site));
  }
  const replay::Place site =
      step.kind == replay::StepKind::enter ? trace.spans[step.span].site : replay::Place{};

  player.go_to(number);
  const course::Guidance guidance = player.guidance();
  const bool asks = guidance.question != nullptr;
  player.over();
  return Json::object(
      {{"caption", layout::caption(trace, number)},
       {"rows", rows_html(trace, number).source},
       {"source", shown.source},
       {"line", step.place.line},
       {"near", shown.line},
       {"site", line_of(site)},
       {"from", site && site != step.place ? "from " + layout::place_label(trace, site) : ""},
       {"waiting", Json::array(waiting)},
       {"unwinding", step.exception != replay::kNone},
       {"misuse", step.kind == replay::StepKind::misuse},
       {"over", player.position()},
       {"note", guidance.note != nullptr ? note_html(*guidance.note, number).source : ""},
       {"question", asks ? guidance.question - player.show().script.questions.data() : -1},
       {"head", asks ? question_head_html(*guidance.question, number).source : ""}});
}

Json question_data(const course::PlacedQuestion& question) {
  std::vector<Json> outcomes;
  outcomes.reserve(question.choices.size());
  for (std::size_t i = 0; i < question.choices.size(); ++i)
    outcomes.emplace_back(outcome_html(question, i).source);
  return Json::object({{"step", question.step},
                       {"evidence", question.evidence},
                       {"right", question.right},
                       {"open", open_question_html(question).source},
                       {"skipped", markup(R"({}<p class="hint">Skipped. Step on to see.</p>)",
                                          prose_html(question.ask))
                                       .source},
                       {"shown", outcome_html(question, std::nullopt).source},
                       {"outcomes", Json::array(outcomes)}});
}

/// By the number of predictions made, and then by the number that were right.
Json score_data(Player& player) {
  const std::vector<course::PlacedQuestion>& questions = player.show().script.questions;
  std::vector<Json> table;
  for (std::size_t made = 0; made <= questions.size(); ++made) {
    std::vector<Json> scores;
    for (std::size_t right = 0; right <= made; ++right) {
      player.restart();
      for (std::size_t i = 0; i < made; ++i) {
        player.go_to(player.horizon());
        player.answer((questions[i].right + (i < right ? 0 : 1)) % questions[i].choices.size());
      }
      scores.emplace_back(player.score());
    }
    table.push_back(Json::array(scores));
  }
  return Json::array(table);
}

/// A frame for each horizon, so that the page holds nothing of the future while it is hidden.
Json timeline_data(Player& player, double column) {
  const replay::Trace& trace = player.trace();
  Film names;
  Film axis;
  Film lanes;
  Film remarks;
  std::vector<Json> frames;
  for (player.restart();; player.jump_to(player.horizon() + 1)) {
    const layout::Timeline timeline = layout::lay_out_timeline(trace, player.horizon());
    TimelineDrawing drawing = draw_timeline(trace, timeline, player.findings(), column);
    for (const course::PlacedQuestion& question : player.show().script.questions) {
      if (question.step > player.horizon()) break;
      drawing.axis.push_back(markup(R"(<rect class="blue" x="{}" y="21" width="14" height="3"/>)",
                                    (question.step - 0.5) * column - 7));
    }
    Markup legend;
    for (const auto& [step, name] : timeline.legend)
      legend += markup(R"(<li><i class="{}"></i>{}</li>)", name_of(step), name);
    std::vector<Json> tops;
    tops.reserve(timeline.last);
    for (const replay::Index lane : timeline.lane_of_step)
      tops.push_back(whole_pixels(drawing.lane_tops[lane]));
    frames.push_back(Json::object({{"namesWidth", whole_pixels(drawing.names_width)},
                                   {"width", whole_pixels(drawing.width)},
                                   {"height", whole_pixels(drawing.height)},
                                   {"tops", Json::array(tops)},
                                   {"legend", legend.source}}));
    names.add(std::move(drawing.names));
    axis.add(std::move(drawing.axis));
    lanes.add(std::move(drawing.lanes));
    remarks.add(std::move(drawing.remarks));
    if (!player.future_is_hidden()) break;
  }
  return Json::object({{"extent", whole_pixels(column * trace.last())},
                       {"frames", Json::array(frames)},
                       {"names", names.json()},
                       {"axis", axis.json()},
                       {"lanes", lanes.json()},
                       {"remarks", remarks.json()}});
}

Json picture_data(const replay::Trace& trace, const course::Gallery::Tab& tab) {
  const bool is_too_much = work_for(trace) > kMostWorkForPictures;
  std::vector<Json> sizes;
  for (const int width : kPictureWidths) {
    Film film;
    for (StepNumber number = 1; number <= trace.last(); ++number) {
      film.add(is_too_much ? Pieces{markup(
                                 R"(<p class="hint">This run is too long for a handout )"
                                 "to hold this picture. <code>lifeline view</code> shows it.</p>")}
                           : draw_picture(tab.paint(number, static_cast<float>(width)), tab.name));
    }
    sizes.push_back(Json::object({{"width", width}, {"film", film.json()}}));
  }
  return Json::object({{"name", tab.name}, {"title", tab.title()}, {"sizes", Json::array(sizes)}});
}

}  // namespace

Json scene_data(Player& player, const course::Show* counterpart) {
  const course::Show& show = player.show();
  const replay::Trace& trace = player.trace();
  if (trace.last() > kMostSteps) throw too_large(show, "a handout holds 5,000 steps of one run");
  if (work_for(trace) > kMostWork)
    throw too_large(show, fmt::format("a handout of so many steps holds {} objects, fields, "
                                      "variables and lines of output together",
                                      kMostWork / trace.last()));

  std::vector<Json> steps;
  Film objects;
  Film stack;
  Film output;
  player.jump_to(trace.last());
  for (StepNumber number = 1; number <= trace.last(); ++number) {
    steps.push_back(step_data(player, number));
    const layout::Snapshot snapshot = layout::snapshot_at(trace, number);
    objects.add(objects_html(snapshot));
    stack.add(stack_html(snapshot));
    output.add(output_html(snapshot));
  }
  const auto each = [](const auto& items, const auto& data_of) {
    std::vector<Json> list;
    list.reserve(items.size());
    for (const auto& item : items) list.push_back(data_of(item));
    return Json::array(list);
  };
  const auto source_data = [](const replay::Source& source) {
    return Json::object(
        {{"name", layout::printable(source.name)}, {"code", code_html(source).source}});
  };
  std::vector<Json> timelines{timeline_data(player, readable_column(trace))};
  if (fitting_column(trace) < readable_column(trace))
    timelines.push_back(timeline_data(player, fitting_column(trace)));
  course::Gallery gallery;
  gallery.hang(show, true);
  const Json scores = score_data(player);
  player.restart();
  return Json::object(
      {{"text", prose_html(show.text).source},
       {"sources",
        trace.sources.empty() ? Json::array({source_data({})}) : each(trace.sources, source_data)},
       {"steps", Json::array(steps)},
       {"questions", each(show.script.questions, question_data)},
       {"scores", scores},
       {"objects", objects.json()},
       {"stack", stack.json()},
       {"output", trace.outputs.empty() ? Json(nullptr) : output.json()},
       {"timelines", Json::array(timelines)},
       {"pictures",
        each(gallery.tabs(), [&trace](const auto& tab) { return picture_data(trace, tab); })},
       {"view", show.view},
       {"findings", findings_html(show).source},
       {"findingSteps",
        each(show.findings, [](const layout::Finding& finding) { return Json(finding.step); })},
       {"comparison", counterpart != nullptr ? comparison_html(show, *counterpart).source : ""}});
}

}  // namespace lifeline::exporting
