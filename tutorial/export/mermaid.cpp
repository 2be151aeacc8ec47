#include <map>

#include "export/formats.hpp"
#include "export/markup.hpp"
#include "layout/text.hpp"
#include "layout/timeline.hpp"

namespace lifeline::exporting {
namespace {

constexpr std::string_view kDiagramLimit =
    "Mermaid draws 50,000 characters, which is about 1,000 steps";
constexpr std::size_t kLongestDiagram = 50'000;  // Mermaid's maxTextSize.

/// Whatever Mermaid might read as syntax, HTML or mathematics becomes an entity, like "#59;".
std::string mermaid_text(std::string_view printable) {
  const std::string text = layout::shortened(printable, 100);
  // It takes a colon after one of these for a directive, wherever they stand.
  const auto has = [&text](std::string_view word) { return text.find(word) != std::string::npos; };
  const bool colon_counts = has("style") || has("classDef") || has("wrap");
  std::string safe;
  for (const char letter : text) {
    const bool is_syntax = std::string_view("#;%<>&$`\\{}@").find(letter) != std::string_view::npos;
    safe += is_syntax || (letter == ':' && colon_counts)
                ? fmt::format("#{};", static_cast<int>(letter))
                : std::string{letter};
  }
  // While it works, it keeps entities between these two letters.
  return replaced(replaced(safe, "ﬂ", "#64258;"), "¶", "#182;");
}

class Diagram {
 public:
  explicit Diagram(const course::Show& show)
      : show_(show),
        trace_(show.recording.trace),
        timeline_(layout::lay_out_timeline(trace_, trace_.last())) {}

  std::string write() && {
    add("title " + mermaid_text(show_.title));
    for (replay::Index i = 0; i < timeline_.lanes.size(); ++i) {
      const layout::Lane& lane = timeline_.lanes[i];
      lane_of_object_[lane.object] = i;
      add(fmt::format("participant p{} as {}", i, mermaid_text(lane.name)));
    }
    for (replay::StepNumber number = 1; number <= trace_.last(); ++number) add_step(number);
    shade(false);
    for (replay::Index i = 0; i < timeline_.lanes.size(); ++i) {
      if (!timeline_.lanes[i].fate.empty()) note(i, timeline_.lanes[i].fate);
    }
    return std::move(text_);
  }

 private:
  void add(const std::string& line) {
    text_ += "  " + line + "\n";
    if (text_.size() > kLongestDiagram) throw too_large(show_, kDiagramLimit);
  }

  void note(replay::Index lane, std::string_view text) {
    add(fmt::format("Note over p{}: {}", lane, mermaid_text(text)));
  }

  void shade(bool is_unwinding) {
    if (std::exchange(is_shaded_, is_unwinding) != is_unwinding)
      add(is_unwinding ? "rect rgba(255, 116, 104, 0.15)" : "end");
  }

  [[nodiscard]] replay::Index lane_of(const replay::Span& span) const {
    return timeline_.lane_of_step[span.first - 1];
  }

  [[nodiscard]] replay::Index caller_of(const replay::Span& span) const {
    if (span.parent != replay::kNone) return lane_of(trace_.spans[span.parent]);
    return timeline_.lanes[lane_of(span)].object == replay::kNone ? lane_of(span) : thread_of(span);
  }

  /// The threads' lanes come first, in the order of their numbers.
  [[nodiscard]] replay::Index thread_of(const replay::Span& span) const {
    const std::string name = fmt::format("thread {}", trace_.step(span.first).thread);
    for (replay::Index i = 0; timeline_.lanes[i].object == replay::kNone; ++i) {
      if (timeline_.lanes[i].name == name) return i;
    }
    return 0;
  }

  void add_skipped(replay::StepNumber number, bool after) {
    for (const layout::Skipped& skipped : layout::skipped_at(trace_, number)) {
      if (skipped.after == after)
        note(lane_of_object_[skipped.object], "skipped: " + skipped.steps);
    }
  }

  void add_step(replay::StepNumber number) {
    const replay::Step& step = trace_.step(number);
    const replay::Index lane = timeline_.lane_of_step[number - 1];
    const auto numbered = [number](const std::string& text) {
      return fmt::format("{}. {}", number, text);
    };
    shade(step.exception != replay::kNone);
    add_skipped(number, false);
    if (step.kind == replay::StepKind::enter) {
      const replay::Span& span = trace_.spans[step.span];
      const bool is_call = timeline_.lanes[lane].object == replay::kNone;
      add(fmt::format("p{}->>+p{}: {}", caller_of(span), lane,
                      mermaid_text(numbered(is_call ? layout::span_label(trace_, span)
                                                    : layout::span_name(trace_, span)))));
      endings_.emplace(span.last, lane);
    } else if (step.kind == replay::StepKind::leave) {
      add(fmt::format("p{}--xp{}: {}", lane, caller_of(trace_.spans[step.span]),
                      mermaid_text(numbered(layout::step_label(trace_, number)))));
    } else {
      note(lane, numbered(layout::step_label(trace_, number)));
    }
    for (auto [ending, end] = endings_.equal_range(number); ending != end;)
      add(fmt::format("deactivate p{}", (--end)->second));
    add_skipped(number, true);
    for (const layout::Finding& finding : show_.findings) {
      if (finding.step == number) note(lane, "! " + layout::heading_of(finding));
    }
  }

  const course::Show& show_;
  const replay::Trace& trace_;
  layout::Timeline timeline_;
  std::map<replay::Index, replay::Index> lane_of_object_;
  std::multimap<replay::StepNumber, replay::Index> endings_;  // The lane of each span that ends.
  bool is_shaded_ = false;
  std::string text_ = "sequenceDiagram\n";
};

}  // namespace

std::string mermaid_of(const course::Show& show) {
  // Every step takes a line, so there is no need to lay out a long trace to know.
  constexpr std::size_t kShortestLine = 8;
  if (show.recording.trace.last() > kLongestDiagram / kShortestLine)
    throw too_large(show, kDiagramLimit);
  return Diagram(show).write();
}

}  // namespace lifeline::exporting
