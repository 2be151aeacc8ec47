#include "layout/owners/painter.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>

#include "layout/owners/page.hpp"
#include "layout/owners/wording.hpp"
#include "layout/text.hpp"

namespace lifeline::layout::owners {
namespace {

using Side = Writing::Side;
using Fill = Tile::Fill;
using Condition = Reference::State;

struct Pen {
  Ink ink;
  Stroke stroke;
  std::string_view legend;
};

/// For each kind of hold.
constexpr std::array<Pen, 4> kPens = {{{Ink::faded, Stroke::thick, "contains"},
                                       {Ink::good, Stroke::solid, "owns"},
                                       {Ink::blue, Stroke::dotted, "borrowed or raw"},
                                       {Ink::violet, Stroke::dashed, "weak"}}};

Pen pen_of(Hold hold) { return kPens.at(static_cast<std::size_t>(hold)); }

float length_of(std::string_view text) {
  return static_cast<float>(width_of(text)) * Writing::kAdvance;
}

Ink ink_for(Tone tone) {
  switch (tone) {
    case Tone::faded: return Ink::faded;
    case Tone::busy: return Ink::busy;
    case Tone::bad: return Ink::bad;
    default: return Ink::plain;
  }
}

Tone tone_of(const Reference& reference) {
  if (reference.state == Condition::dangling || reference.state == Condition::in_cycle)
    return Tone::bad;
  return reference.target == kNone || reference.state == Condition::expired ? Tone::faded
                                                                            : Tone::plain;
}

/// One step on a page.
class Sketch {
 public:
  Sketch(const Graph& graph, const Page& page, const Chapter& chapter, StepNumber step)
      : graph_(graph), page_(page), chapter_(chapter), moment_(moment_at(graph, step)) {
    for (const Reference& reference : moment_.references) {
      if (page.area_of(reference.slot).width == 0) continue;
      held_by_[graph.slots[reference.slot].node].push_back(reference);
      if (page.boxes().contains(reference.target)) wired_.push_back(reference);
    }
  }

  Picture draw(float width) && {
    add_heading(width);
    for (const auto& [node, box] : page_.boxes()) {
      if (graph_.nodes[node].object != kNone) {
        add_object(node, box.area);
      } else if (held_by_.contains(node)) {
        add_variable(held_by_.at(node).front(), box.area);
      }
    }
    add_wires();
    if (picture_.lines.empty()) add_line("Nothing refers to an object at this step.", Tone::faded);
    return std::move(picture_);
  }

 private:
  void reach(Point point) {
    picture_.width = std::max(picture_.width, point.x + 2);
    picture_.height = std::max(picture_.height, point.y + 2);
  }

  void add_tile(Tile tile) {
    reach({tile.area.x + tile.area.width, tile.area.y + tile.area.height});
    picture_.tiles.push_back(std::move(tile));
  }

  void add_writing(Writing writing) {
    reach({writing.area.x + writing.area.width, writing.area.y + writing.area.height});
    picture_.writing.push_back(std::move(writing));
  }

  void add_line(std::string_view text, Tone tone, bool is_news = false) {
    picture_.lines.push_back({shortened(text, kPictureColumns), tone, is_news});
  }

  void add_legend() {
    constexpr float kSample = 28;
    const bool has_parts = std::ranges::any_of(wired_, [&](const Reference& reference) {
      return graph_.slots[reference.slot].hold == Hold::part;
    });
    float x = 1;
    for (const Hold hold : {Hold::owning, Hold::weak, Hold::borrowed, Hold::part}) {
      if (hold == Hold::part && !has_parts) continue;
      const Pen pen = pen_of(hold);
      const float y = Writing::kLine / 2;
      picture_.wires.push_back({{{x, y}, {x + kSample, y}}, pen.ink, pen.stroke, true});
      x += kSample + 6;
      add_writing(
          {{x, 0, length_of(pen.legend), Writing::kLine}, std::string(pen.legend), Ink::faded});
      x += length_of(pen.legend) + 16;
    }
  }

  /// What exists at this step and is not on the page.
  [[nodiscard]] std::string left_out() const {
    std::size_t objects = 0;
    for (Index node = 0; node < graph_.nodes.size(); ++node) {
      if (graph_.nodes[node].object != kNone && graph_.object_of(node).exists_at(moment_.step) &&
          !page_.boxes().contains(node))
        ++objects;
    }
    const auto variables = std::ranges::count_if(moment_.references, [&](const Reference& held) {
      const Slot& slot = graph_.slots[held.slot];
      return slot.object == kNone && !page_.boxes().contains(slot.node);
    });
    if (objects == 0 && variables == 0) return {};
    return fmt::format("Too many to draw: {} object{} and {} variable{} are left out.", objects,
                       objects == 1 ? "" : "s", variables, variables == 1 ? "" : "s");
  }

  void add_heading(float width) {
    add_legend();
    const auto add_row = [&](float row, const std::string& text, Ink ink) {
      const Area area{1, row * Writing::kLine, std::min(length_of(text), width - 3),
                      Writing::kLine};
      add_tile({area, ink, Fill::none, Stroke::none, 0, text});
      add_writing({area, text, ink});
    };
    const std::vector<std::string> warnings = warnings_of(graph_, moment_);
    for (const std::string& warning : warnings) add_line("! " + warning, Tone::bad);
    if (!warnings.empty()) add_row(1, fmt::format("{}", fmt::join(warnings, " ")), Ink::bad);
    if (const std::string text = left_out(); !text.empty()) {
      add_line(text, Tone::busy);
      add_row(2, text, Ink::busy);
    }
  }

  [[nodiscard]] std::string remark_on(const Reference& reference) const {
    switch (reference.state) {
      case Condition::dangling: return "dangles";
      case Condition::expired: return "expired";
      case Condition::in_cycle: return "cycle";
      case Condition::sound: break;
    }
    if (reference.target == kNone) return shortened(printable(reference.text), kRemarkColumns);
    return page_.boxes().contains(reference.target) ? "" : "→ …";
  }

  void add_slot(const Reference& reference, std::string_view indent) {
    const Area area = page_.area_of(reference.slot);
    const std::string sentence = sentence_of(graph_, reference, moment_.step);
    const std::string remark = remark_on(reference);
    const Tone tone = tone_of(reference);
    const float inner = area.width - 2 * kPadding;
    const float room = remark.empty() ? inner : inner - length_of(remark) - Writing::kAdvance / 2;
    add_tile(
        {area, Ink::busy, reference.is_news ? Fill::wash : Fill::none, Stroke::none, 0, sentence});
    add_writing({{area.x + kPadding, area.y, room, area.height},
                 graph_.slot_name(graph_.slots[reference.slot]),
                 tone == Tone::bad ? Ink::bad : Ink::plain,
                 Side::left,
                 reference.is_news});
    if (!remark.empty()) {
      const float length = length_of(remark);
      add_writing({{area.x + kPadding + inner - length, area.y, length, area.height},
                   remark,
                   ink_for(tone)});
    }
    add_line(std::string(indent) + sentence, tone, reference.is_news);
    if (reference.is_news) picture_.news = news_of(reference, area);
  }

  /// The slot with its target if they are near enough to be seen together, and else the target.
  [[nodiscard]] Area news_of(const Reference& reference, Area slot) const {
    constexpr Point kNear{500, 200};
    const auto box = page_.boxes().find(reference.target);
    if (box == page_.boxes().end()) return slot;
    const Area target = box->second.area;
    const Point corner{std::min(slot.x, target.x), std::min(slot.y, target.y)};
    const Area both{corner.x, corner.y,
                    std::max(slot.x + slot.width, target.x + target.width) - corner.x,
                    std::max(slot.y + slot.height, target.y + target.height) - corner.y};
    return both.width <= kNear.x && both.height <= kNear.y ? both : target;
  }

  void add_variable(const Reference& reference, Area area) {
    const Ink ink = tone_of(reference) == Tone::bad ? Ink::bad : Ink::faded;
    add_tile({area, ink, Fill::none, Stroke::solid, area.height / 2});
    add_slot(reference, "");
  }

  void add_object(Index node, Area area) {
    const replay::Object& object = graph_.object_of(node);
    const bool exists = object.exists_at(moment_.step);
    const bool is_dangled_at = std::ranges::any_of(wired_, [node](const Reference& reference) {
      return reference.target == node && reference.state == Condition::dangling;
    });
    const bool ended_before = !exists && object.first < chapter_.first &&
                              !object.exists_at(chapter_.first - 1) &&
                              std::ranges::count(wired_, node, &Reference::target) == 0;
    if (object.first > moment_.step || ended_before) return;

    const Tone tone = is_dangled_at || moment_.is_abandoned(node)
                          ? Tone::bad
                          : state_of(graph_.trace, object, moment_.step).tone;
    const Index subject = graph_.trace.step(moment_.step).object;
    const bool is_subject = subject != kNone && graph_.node_of[subject] == node;
    const bool is_news = is_subject && !changes_a_slot();
    const bool is_recounted = object.counts.at(moment_.step).signed_count() !=
                              object.counts.at(moment_.step - 1).signed_count();
    const std::string name = graph_.node_name(node);
    const std::string status = status_of(graph_, node, moment_.step);
    const std::string summary = summary_of(graph_, node, moment_);
    const Ink ink = ink_for(tone);
    const Stroke edge = is_news ? Stroke::thick : Stroke::solid;
    add_tile({area, ink == Ink::plain && !is_news ? Ink::faded : ink,
              exists ? Fill::wash : Fill::none, exists ? edge : Stroke::dashed, 4, summary});
    const Area first{area.x + kPadding, area.y + 3, area.width - 2 * kPadding, kRow};
    add_writing({first, name, exists ? Ink::plain : Ink::faded, Side::left, true});
    add_writing({{first.x, first.y + kRow, first.width, kRow},
                 status,
                 tone == Tone::good ? Ink::good : ink,
                 Side::left,
                 is_news || is_recounted});
    add_line(summary, tone, is_news);
    if (is_news) picture_.news = area;
    for (const Reference& reference : held_by_[node]) add_slot(reference, "  ");
  }

  [[nodiscard]] bool changes_a_slot() const {
    return std::ranges::any_of(held_by_, [](const auto& entry) {
      return std::ranges::any_of(entry.second, &Reference::is_news);
    });
  }

  void add_wires() {
    // Where wires share a track, a warning is on top.
    std::ranges::sort(wired_, {}, [](const Reference& reference) {
      return std::pair(reference.state, reference.slot);
    });
    std::vector<Connection> connections;
    connections.reserve(wired_.size());
    for (const Reference& reference : wired_)
      connections.push_back(page_.connection(reference.slot, reference.target));
    const Wiring wiring = wire_up(connections, page_.gutters());
    for (std::size_t i = 0; i < wired_.size(); ++i) {
      const Pen pen = pen_of(graph_.slots[wired_[i].slot].hold);
      const Tone tone = tone_of(wired_[i]);
      for (const Point point : wiring.paths[i]) reach(point);
      picture_.wires.push_back({wiring.paths[i], tone == Tone::plain ? pen.ink : ink_for(tone),
                                wired_[i].state == Condition::in_cycle ? Stroke::thick : pen.stroke,
                                true});
    }
  }

  const Graph& graph_;
  const Page& page_;
  const Chapter& chapter_;
  Moment moment_;
  std::map<Index, std::vector<Reference>> held_by_;  // Those on the page, for each node.
  std::vector<Reference> wired_;                     // Those whose target is on it too.
  Picture picture_;
};

/// Keeps the graph, and the page that was drawn last.
class Book {
 public:
  explicit Book(const Trace& trace) : graph_(trace), chapters_(chapters_of(graph_)) {}

  Picture draw(StepNumber step, float width) {
    if (!page_ || step < chapter_.first || step > chapter_.last || width != width_) {
      chapter_ = filled(graph_, *std::ranges::lower_bound(chapters_, step, {}, &Chapter::last));
      width_ = width;
      const float heading_rows = graph_.nodes.size() > kMostNodes ? 3 : 2;
      page_.emplace(graph_, chapter_, width, heading_rows * Writing::kLine - 4);
    }
    return Sketch(graph_, *page_, chapter_, step).draw(width);
  }

 private:
  Graph graph_;
  std::vector<Chapter> chapters_;
  Chapter chapter_{};
  float width_ = 0;
  std::optional<Page> page_;
};

}  // namespace

Painter painter_of(const Trace& trace) {
  // Most traces are never looked at this way, so the work waits for the first picture.
  return [&trace, book = std::shared_ptr<Book>()](StepNumber step, float width) mutable {
    if (!book) book = std::make_shared<Book>(trace);
    return book->draw(std::clamp<StepNumber>(step, 1, trace.last()), width);
  };
}

}  // namespace lifeline::layout::owners
