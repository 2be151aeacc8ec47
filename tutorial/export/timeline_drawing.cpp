#include "export/timeline_drawing.hpp"

#include <algorithm>
#include <utility>

#include "layout/caption.hpp"
#include "layout/marks.hpp"
#include "layout/text.hpp"

namespace lifeline::exporting {
namespace {

using layout::Bar;
using layout::Lane;
using layout::Stretch;
using replay::kNone;
using replay::StepNumber;

constexpr double kSlideWidth = 1180;
constexpr double kSmallType = 11.5;
constexpr double kNameType = 14.5;
constexpr double kStrip = 17;  // For the marks over a lane's bars.
constexpr double kBand = 30;
constexpr double kCallRow = 16;
constexpr std::uint32_t kMostCallRows = 6;
constexpr std::uint32_t kMostStripes = 4;  // One hangs from the line of a life for each owner.

std::string cut_to_width(std::string_view text, double size, double width) {
  std::size_t columns = std::min<std::size_t>(layout::width_of(text), 200);
  while (columns > 0 && guess_width(layout::shortened(text, columns), size) > width) --columns;
  return layout::shortened(text, columns);
}

double height_of(const Lane& lane) {
  if (lane.object == kNone)
    return kStrip + 4 + std::clamp(lane.depth, 1U, kMostCallRows) * kCallRow;
  return kStrip + kBand + (lane.gaps.empty() ? 7 : 18);
}

Markup shifted_down(double top) { return markup(R"svg(<g transform="translate(0 {})">)svg", top); }

class Draughtsman {
 public:
  Draughtsman(const replay::Trace& trace, const layout::Timeline& timeline, double column)
      : trace_(trace), timeline_(timeline), column_(column) {}

  TimelineDrawing draw(std::span<const layout::Finding> findings) && {
    measure();
    draw_axis();
    draw_unwinding();
    for (std::size_t i = 0; i < timeline_.lanes.size(); ++i) draw_triggers(i);
    // A lane is drawn from its own top, so that it reads the same wherever it comes to lie.
    for (std::size_t i = 0; i < timeline_.lanes.size(); ++i) {
      const auto parts = {&drawing_.names, &drawing_.lanes, &drawing_.remarks};
      for (Pieces* part : parts) part->push_back(shifted_down(drawing_.lane_tops[i]));
      draw_lane(timeline_.lanes[i]);
      for (Pieces* part : parts) part->push_back(markup("</g>"));
    }
    draw_flags(findings);
    return std::move(drawing_);
  }

 private:
  [[nodiscard]] double left_of(StepNumber step) const { return (step - 1) * column_; }
  [[nodiscard]] double width_of(Stretch steps) const {
    return (steps.last - steps.first + 1) * column_;
  }

  void measure() {
    double names = 96;
    double tail = 16;
    for (const Lane& lane : timeline_.lanes) {
      drawing_.lane_tops.push_back(drawing_.height);
      drawing_.height += height_of(lane);
      const double words =
          std::max(guess_width(lane.name, kNameType), guess_width(lane.detail, kSmallType));
      names = std::max(names, words + 10 * (lane.indent + 1));
      if (!lane.fate.empty()) tail = std::max(tail, 22 + guess_width(lane.fate, kSmallType));
    }
    drawing_.lane_tops.push_back(drawing_.height);
    drawing_.height += timeline_.unwinding.empty() ? 0 : 18;
    drawing_.names_width = std::ceil(std::min(names, 220.0));
    drawing_.width = std::ceil(timeline_.last * column_ + tail);
  }

  void draw_axis() {
    const double room = guess_width(std::to_string(trace_.last()), kSmallType) + 14;
    StepNumber every = 1;
    for (int i = 0; every * column_ < room; ++i) every = i % 3 == 1 ? every / 2 * 5 : every * 2;
    for (StepNumber step = every; step <= timeline_.last; step += every) {
      drawing_.axis.push_back(markup(R"(<text class="small faded mid" x="{}" y="15">{}</text>)",
                                     left_of(step) + column_ / 2, step));
    }
  }

  void draw_unwinding() {
    double drawn_to = -1;
    for (const Stretch steps : timeline_.unwinding) {
      const double left = left_of(steps.first);
      if (left + width_of(steps) <= drawn_to) continue;
      drawn_to = left + width_of(steps) + 1;
      drawing_.lanes.push_back(markup(R"(<rect class="unwinding" x="{}" width="{}" height="{}"/>)",
                                      left, std::max(width_of(steps), 1.0), drawing_.height));
      if (width_of(steps) < guess_width("unwinding", kSmallType) + 5) continue;
      drawing_.remarks.push_back(markup(R"(<text class="small bad" x="{}" y="{}">unwinding</text>)",
                                        left + 5, drawing_.height - 5));
    }
  }

  void draw_triggers(std::size_t lane) {
    if (column_ < 12) return;
    const auto middle = [this](std::size_t i) {
      return drawing_.lane_tops[i] + kStrip + kBand / 2;
    };
    for (const auto [step, from] : timeline_.lanes[lane].triggers) {
      drawing_.lanes.push_back(markup(R"(<path class="trigger" d="M{} {}V{}"/>)", left_of(step),
                                      middle(from), middle(lane)));
    }
  }

  void draw_lane(const Lane& lane) {
    draw_name(lane);
    const auto rule = [&lane](double width) {
      return markup(R"(<path class="rule" d="M0 {}h{}"/>)", height_of(lane) - 0.5, width);
    };
    drawing_.names.push_back(rule(drawing_.names_width));
    drawing_.lanes.push_back(rule(drawing_.width));
    draw_life(lane);
    double drawn_to = -1;
    for (const Bar& bar : lane.bars) {
      // Of bars too thin to tell apart, one is enough.
      if (width_of(bar.steps) < 2 && left_of(bar.steps.first) < drawn_to) continue;
      drawn_to = left_of(bar.steps.first) + 2;
      if (lane.object != kNone || bar.depth < kMostCallRows) draw_bar(bar, lane.object == kNone);
    }
    draw_marks(lane);
    draw_gaps(lane);
  }

  void draw_name(const Lane& lane) {
    const double left = std::min(lane.indent, 4U) * 10;
    const double room = drawing_.names_width - left - 4;
    if (lane.object == kNone) {
      drawing_.names.push_back(markup(R"(<text class="name faded" y="29">{}</text>)", lane.name));
      return;
    }
    drawing_.names.push_back(
        markup(R"(<g><title>{} : {}</title><text class="name bold plain" x="{}" y="29">{}</text>)"
               R"(<text class="small faded" x="{}" y="44">{}</text></g>)",
               lane.name, lane.detail, left, cut_to_width(lane.name, kNameType, room), left,
               cut_to_width(lane.detail, kSmallType, room)));
  }

  void draw_life(const Lane& lane) {
    constexpr double kMiddle = kStrip + kBand / 2;
    const auto line = [&](Stretch steps, std::string_view style, double y) {
      drawing_.lanes.push_back(markup(R"(<path class="{}" d="M{} {}h{}"/>)", style,
                                      left_of(steps.first), y, width_of(steps)));
    };
    const auto label = [&](Stretch steps, std::string_view words, std::string_view colour) {
      if (steps.last < steps.first || guess_width(words, kSmallType) + 6 > width_of(steps))
        return false;
      drawing_.lanes.push_back(markup(R"(<text class="small {}" x="{}" y="{}">{}</text>)", colour,
                                      left_of(steps.first) + 6, kMiddle - 5, words));
      return true;
    };
    for (const Stretch steps : lane.alive) {
      line(steps, "alive", kMiddle);
      for (const layout::LifeLabel& part : layout::life_labels(trace_, lane, steps))
        label(part.steps, part.words(),
              class_of(part.is_moved_from ? layout::Tone::faded : layout::Tone::good));
    }
    for (const auto [steps, owners] : lane.tallies) {
      if (width_of(steps) < 1) continue;
      for (std::uint32_t i = 0; i < owners && i < kMostStripes; ++i)
        line(steps, "owner", kMiddle + 4 + 3 * i);
      const Stretch clear = layout::unmarked(lane, steps);
      if (!label(clear, fmt::format("count {}", owners), "blue"))
        label(clear, std::to_string(owners), "blue");
    }
    for (const Stretch steps : lane.stranded) {
      line(steps, "stranded", kMiddle);
      label(steps, "not freed", "bad");
    }
    if (lane.fate.empty()) return;
    const double end = timeline_.last * column_;
    drawing_.lanes.push_back(markup(R"(<path class="bad" d="M{} {}l10 7-10 7z"/>)"
                                    R"(<text class="small bold bad" x="{}" y="{}">{}</text>)",
                                    end, kMiddle - 7, end + 14, kMiddle + 4, lane.fate));
  }

  void draw_bar(const Bar& bar, bool is_call) {
    // An inner bar leaves a rim of the outer one showing.
    const double rim = is_call ? 0 : std::min(bar.depth, 3U);
    const double gap = column_ > 8 ? 1 + rim : 0;
    const double left = left_of(bar.steps.first) + gap;
    const double width = std::max(width_of(bar.steps) - 2 * gap, 1.0);
    const double top = kStrip + (is_call ? bar.depth * kCallRow : rim * 3);
    const double height = is_call ? kCallRow - 1 : kBand - rim * 6;
    Markup shape = markup(
        R"(<g><title>{}</title><rect class="{}{}" x="{}" y="{}" width="{}" height="{}" rx="4"/>)",
        fmt::format("Step {}. {}", bar.steps.first, layout::caption(trace_, bar.steps.first)),
        is_call ? "call" : name_of(trace_.spans[bar.span].life_step),
        rim > 0 && width >= 6 ? " inner" : "", left, top, width, height);
    if (bar.unwound && width >= 6) {
      shape += markup(R"(<path class="unwound" d="M{0} {1}h{2}m0 {3}H{0}"/>)"
                      R"(<rect class="bad" x="{4}" y="{5}" width="3" height="{6}"/>)",
                      left, top, width, height, left + width - 3, top - 1, height + 2);
    }
    const double room = is_call ? width : std::min(width, bar.own_last * column_ - left);
    const bool is_wide = room > column_ * 1.5;
    const auto label = std::ranges::find_if(bar.labels, [&](const std::string& words) {
      return guess_width(words, kSmallType) + (is_wide ? 10 : 0) <= room;
    });
    if (label != bar.labels.end()) {
      shape += markup(R"(<text class="small bold {}{}" x="{}" y="{}">{}</text>)",
                      is_call ? "plain" : "on-bar", is_wide ? "" : " mid",
                      left + (is_wide ? 6 : room / 2), top + height / 2 + 4, *label);
    }
    drawing_.lanes.push_back(shape += markup("</g>"));
  }

  void draw_marks(const Lane& lane) {
    double drawn_to = -column_;
    for (const layout::Mark& mark : lane.marks) {
      auto [word, tone, is_loud] = layout::style_of(trace_, lane, mark);
      if (is_loud && guess_width(word, kSmallType) > column_ + 4) word.erase(0, word.find(' ') + 1);
      const double width = guess_width(word, kSmallType);
      const double middle = left_of(mark.step) + column_ / 2;
      if (middle <= drawn_to) continue;
      const bool is_written = middle - width / 2 > drawn_to && (is_loud || width <= column_);
      drawn_to = middle + (is_written ? width / 2 : 3);
      drawing_.lanes.push_back(markup(
          "<g><title>Step {}. {}</title>{}</g>", mark.step, layout::caption(trace_, mark.step),
          is_written
              ? markup(R"(<text class="small mid {} {}" x="{}" y="13">{}</text>)",
                       is_loud ? "bold" : "italic", class_of(tone), middle, word)
              : markup(R"(<circle class="{}" cx="{}" cy="9" r="2"/>)", class_of(tone), middle)));
    }
  }

  void draw_gaps(const Lane& lane) {
    constexpr double kMargin = 5;
    double drawn_to = 0;
    for (auto gap = lane.gaps.begin(); gap != lane.gaps.end(); ++gap) {
      const double x = left_of(gap->before);
      if (x < drawn_to) continue;
      // The words go after the line, unless there is more room for them before it.
      const double next = gap + 1 != lane.gaps.end() ? left_of((gap + 1)->before) : drawing_.width;
      const double after = next - x - 2 * kMargin;
      const double before = x - drawn_to - kMargin;
      const bool goes_after = after >= std::min(guess_width(gap->text, kSmallType), before);
      const std::string words = cut_to_width(gap->text, kSmallType, goes_after ? after : before);
      drawn_to = x + kMargin + (goes_after ? guess_width(words, kSmallType) : 0);
      drawing_.remarks.push_back(markup(
          R"(<path class="gap" d="M{} {}v{}"/><text class="small italic plain{}" x="{}" y="{}">{}</text>)",
          x, kStrip, kBand + 12, goes_after ? "" : " right", x + (goes_after ? kMargin : -kMargin),
          kStrip + kBand + 13, words));
    }
  }

  void draw_flags(std::span<const layout::Finding> findings) {
    std::vector<double> drawn_to(timeline_.lanes.size());
    for (const layout::Finding& finding : findings) {
      const replay::Index lane = timeline_.lane_of_step[finding.step - 1];
      const double width = guess_width(finding.kind, kSmallType) + 18;
      const double left = std::max(std::min(left_of(finding.step), drawing_.width - width), 0.0);
      if (left < drawn_to[lane]) continue;
      drawn_to[lane] = left + width;
      const double top = drawing_.lane_tops[lane];
      drawing_.remarks.push_back(markup(
          R"(<g><title>{}</title><rect class="bad" x="{}" y="{}" width="{}" height="15" rx="3"/>)"
          R"(<text class="small bold mid on-flag" x="{}" y="{}">! {}</text></g>)",
          finding.message, left, top + 1, width, left + width / 2, top + 12.5, finding.kind));
    }
  }

  const replay::Trace& trace_;
  const layout::Timeline& timeline_;
  double column_;
  TimelineDrawing drawing_;
};

}  // namespace

Markup moved_to(double x, double y, const Markup& shapes) {
  return markup("<g transform=\"translate({} {})\">{}</g>\n", x, y, shapes);
}

Markup TimelineDrawing::whole() const {
  return joined({moved_to(names_width, 0, joined(axis)), moved_to(0, kAxisHeight, joined(names)),
                 moved_to(names_width, kAxisHeight, joined(lanes) += joined(remarks))});
}

double fitting_column(const replay::Trace& trace) {
  return std::min(kSlideWidth / trace.last(), 60.0);
}

double readable_column(const replay::Trace& trace) {
  return std::max(std::floor(fitting_column(trace)), 44.0);
}

TimelineDrawing draw_timeline(const replay::Trace& trace, const layout::Timeline& timeline,
                              std::span<const layout::Finding> findings, double column) {
  return Draughtsman(trace, timeline, column).draw(findings);
}

double guess_width(std::string_view text, double size) {
  double ems = 0.6 * static_cast<double>(layout::width_of(text));
  for (const char letter : text) {
    if (std::string_view(" .,:;'!|()[]fijlrtI").find(letter) != std::string_view::npos) ems -= 0.23;
    if (std::string_view("mwMW@%").find(letter) != std::string_view::npos) ems += 0.3;
    if (letter >= 'A' && letter <= 'Z') ems += 0.1;
  }
  return ems * size;
}

}  // namespace lifeline::exporting
