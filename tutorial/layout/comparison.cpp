#include "layout/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <span>
#include <unordered_map>

#include "layout/label.hpp"

namespace lifeline::layout {
namespace {

using replay::Step;
using replay::StepKind;

/// A step that is compared. Two are alike if their keys are equal.
struct Item {
  StepNumber step;
  std::size_t key;
};
using Items = std::span<const Item>;

/// "TCarPark" in Pascal and "car_park" in C++ are both "carpark".
std::string common_name(const Trace& trace, std::string_view name) {
  const bool has_prefix = name.size() > 1 && name[0] == 'T' && name[1] >= 'A' && name[1] <= 'Z';
  if (trace.language == replay::Language::pascal && has_prefix) name.remove_prefix(1);
  std::string result;
  for (const char letter : name) {
    if (letter != '_')
      result += static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return result;
}

/// Empty for a step that the two languages' recorders do not both see.
std::string description_for_any_language(const Trace& trace, StepNumber number) {
  const Step& step = trace.step(number);
  switch (step.kind) {
    case StepKind::enter:
    case StepKind::leave: {
      const replay::Span& span = trace.spans[step.span];
      if (span.kind != replay::SpanKind::life_step) return {};
      const bool has_levels =
          span.is(replay::LifeStep::constructor) || span.is(replay::LifeStep::destructor);
      const bool is_own = !has_levels || common_name(trace, span.name) == "object";
      const std::string type = common_name(trace, trace.objects[span.object].type);
      return fmt::format("{} {} {} {}", step.kind == StepKind::leave, name_of(span.life_step), type,
                         is_own ? type : common_name(trace, span.name));
    }
    case StepKind::thrown: return "throw";
    case StepKind::caught: return "catch";
    case StepKind::output: return "prints " + trace.outputs[step.detail].text;
    case StepKind::exit: return step_label(trace, number);
    default: return {};
  }
}

/// The step's label without the "#2" of its object, which one more object before it would change.
std::string description(const Trace& trace, StepNumber number) {
  const Step& step = trace.step(number);
  std::string label = step_label(trace, number);
  if (step.kind == StepKind::thrown) label += trace.exceptions[step.detail].message;
  if (step.kind == StepKind::output) return "prints " + trace.outputs[step.detail].text;
  if (label.find('"') != std::string::npos) return label;
  for (auto at = label.find('#'); at != std::string::npos; at = label.find('#')) {
    label.erase(at, label.find_first_not_of("0123456789", at + 1) - at);
  }
  return label;
}

class Aligner {
 public:
  Aligner(const Trace& left, const Trace& right) : left_(left), right_(right) {}

  std::vector<Pairing> align() && {
    const std::vector<Item> all_left = items_of(left_);
    const std::vector<Item> all_right = items_of(right_);
    for (Items left = all_left, right = all_right; !left.empty() || !right.empty();) {
      if (!left.empty() && !right.empty() && left.front().key == right.front().key) {
        take_both(left, right);
      } else {
        align_window(left, right);
      }
    }
    return std::move(rows_);
  }

 private:
  std::vector<Item> items_of(const Trace& trace) {
    const auto describe =
        left_.language == right_.language ? description : description_for_any_language;
    std::vector<Item> items;
    for (StepNumber number = 1; number <= trace.last(); ++number) {
      const std::string text = describe(trace, number);
      if (!text.empty())
        items.push_back({number, keys_.try_emplace(text, keys_.size()).first->second});
    }
    return items;
  }

  /// The longest common subsequence of the next few hundred steps, which keeps the time linear.
  void align_window(Items& left, Items& right) {
    constexpr std::size_t kWindow = 600;
    const std::size_t height = std::min(left.size(), kWindow);
    const std::size_t width = std::min(right.size(), kWindow);
    std::vector<std::uint16_t> table((height + 1) * (width + 1));
    const auto common = [&](std::size_t i, std::size_t j) -> std::uint16_t& {
      return table[i * (width + 1) + j];
    };
    for (std::size_t i = height; i-- > 0;) {
      for (std::size_t j = width; j-- > 0;) {
        common(i, j) = left[i].key == right[j].key
                           ? static_cast<std::uint16_t>(common(i + 1, j + 1) + 1)
                           : std::max(common(i + 1, j), common(i, j + 1));
      }
    }
    // Only the first half is taken: what lies beyond the window could change the rest.
    for (std::size_t i = 0, j = 0; std::max(i, j) < kWindow / 2 && (i < height || j < width);) {
      if (i < height && j < width && left.front().key == right.front().key) {
        take_both(left, right);
        ++i;
        ++j;
      } else if (j == width ||
                 (i < height && common(i + 1, j) >= common(i, j + 1) + (j < i ? 1 : 0))) {
        take_one(left, &Pairing::left, free_left_);
        ++i;
      } else {
        take_one(right, &Pairing::right, free_right_);
        ++j;
      }
    }
  }

  void take_both(Items& left, Items& right) {
    const Index mine = left_.step(left.front().step).object;
    const Index theirs = right_.step(right.front().step).object;
    // Alike steps still differ if one is about the first dog and the other about the second.
    const bool same = mine == kNone || theirs == kNone ||
                      (twins_.try_emplace(mine, theirs).first->second == theirs &&
                       twins_back_.try_emplace(theirs, mine).first->second == mine);
    rows_.push_back({left.front().step, right.front().step, same});
    free_left_ = free_right_ = rows_.size();
    left = left.subspan(1);
    right = right.subspan(1);
  }

  void take_one(Items& items, StepNumber Pairing::* side, std::size_t& free_row) {
    if (free_row == rows_.size()) rows_.push_back({0, 0, false});
    rows_[free_row++].*side = items.front().step;
    items = items.subspan(1);
  }

  const Trace& left_;
  const Trace& right_;
  std::unordered_map<std::string, std::size_t> keys_;
  std::unordered_map<Index, Index> twins_;
  std::unordered_map<Index, Index> twins_back_;
  std::vector<Pairing> rows_;
  std::size_t free_left_ = 0;  // The first row that a step on that side can go in.
  std::size_t free_right_ = 0;
};

std::string summary_of(const Comparison& comparison) {
  if (!comparison.first_difference) return "The steps are the same.";
  const Pairing& first = comparison.rows[*comparison.first_difference];
  std::string where =
      fmt::format("step {} on the left and step {} on the right", first.left, first.right);
  if (first.left == 0) where = fmt::format("step {}, which only the right has", first.right);
  if (first.right == 0) where = fmt::format("step {}, which only the left has", first.left);
  const auto rows = std::ranges::count(comparison.rows, false, &Pairing::same);
  return rows == 1 ? fmt::format("The only difference is {}.", where)
                   : fmt::format("{} rows differ. The first is {}.", rows, where);
}

}  // namespace

Comparison compare(const Trace& left, const Trace& right) {
  Comparison comparison{Aligner(left, right).align(), {}, {}};
  const auto first = std::ranges::find(comparison.rows, false, &Pairing::same);
  if (first != comparison.rows.end()) comparison.first_difference = first - comparison.rows.begin();
  comparison.summary = summary_of(comparison);
  if (left.language != right.language) {
    comparison.summary += " Between languages, calls, fields and variables are left out.";
  }
  return comparison;
}

}  // namespace lifeline::layout
