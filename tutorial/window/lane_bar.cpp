#include "window/lane_bar.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "layout/text.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

std::string filter_label(const LaneBoard& board) {
  const layout::LaneFilter& filter = board.filter();
  std::string label = filter.type ? layout::shortened(layout::printable(*filter.type), 24) : "";
  if (filter.thread) label += fmt::format("{}thread {}", label.empty() ? "" : ", ", *filter.thread);
  return filter.type || filter.thread ? "Only " + label : "Type or thread…";
}

std::string lane_count(const LaneBoard& board) {
  const std::size_t all = board.index().lanes().size();
  const std::size_t shown = board.list().rows.size();
  return fmt::format("{}{} lane{}", shown == all ? "" : fmt::format("{} of ", shown), all,
                     all == 1 ? "" : "s");
}

}  // namespace

bool LaneBar::draw(Desk& desk, Rect& rest) {
  const Look& look = desk.look;
  const LaneBoard& board = desk.board();
  if (!desk.is_searching) {
    text_ = {};
    board.filter().name.copy(text_.data(), text_.size() - 1);
    if (!board.filter().is_set() && !board.is_crowded()) return false;
  }
  Rect row = rest.cut_top(look.px(24), look.px(4));
  const auto add = [&](std::string_view label, std::string_view hint) {
    const float width = small_button_width(look, label);
    return width <= row.width() && small_button(look, row.cut_left(width, look.px(6)), label, hint);
  };
  draw_search_box(desk, row.cut_left(std::min(look.px(220), row.width() / 3), look.px(6)));
  if (add(filter_label(board), "Show only the lanes of one type or one thread (Y)"))
    desk.perform(Command::filter);
  if (board.list().has_members && add(board.list().hides_members() ? "Expand all" : "Collapse all",
                                      "Show or hide the members under every owner (M)"))
    desk.perform(Command::collapse_all);
  if (board.filter().is_set() && add("Clear", "End the search and the filter (Esc)"))
    desk.show_all_lanes();
  row.cut_left(look.px(4));
  row.cut_left(write(row, look.small, colour::kFaded, lane_count(board)), look.px(16));
  const std::string_view hint =
      desk.is_searching ? "Enter goes to it     Esc clears" : "J K next and previous object";
  if (text_width(look.small, hint) < row.width())
    write(row, look.small, colour::kFaded, hint, Align::right);
  return true;
}

void LaneBar::draw_search_box(Desk& desk, Rect box) {
  const Look& look = desk.look;
  if (ImGui::IsMouseClicked(ImGuiMouseButton_Left) && !box.contains(ImGui::GetMousePos()))
    desk.is_searching = false;
  if (!desk.is_searching) {
    if (touch(look, box, colour::kWindow).clicked) desk.perform(Command::search);
    const std::string name = layout::printable(text_.data());
    write(box.inset(look.px(10), 0), name.empty() ? look.small : look.code,
          name.empty() ? colour::kFaded : colour::kText, name.empty() ? "Find a lane ( / )" : name);
    return;
  }
  text_box(look, box, "##search", text_, ImGuiInputTextFlags_AutoSelectAll);
  layout::LaneFilter filter = desk.board().filter();
  if (std::exchange(filter.name, text_.data()) == text_.data()) return;
  desk.board().set_filter(filter);
}

void FilterMenu::draw(Desk& desk) {
  const Look& look = desk.look;
  if (desk.overlay != Overlay::filter || desk.is_new_show()) entries_.clear();
  if (desk.overlay != Overlay::filter) return;
  if (entries_.empty()) list(desk.board());
  const float height = look.px(160) + static_cast<float>(entries_.size()) * look.px(28);
  const bool dismissed =
      overlay(look, {look.px(520), std::min(height, look.px(640))}, [&](Rect rest) {
        if (overlay_title(look, rest, "Show the lanes of")) desk.perform(Command::close);
        write(rest.cut_bottom(look.px(20), look.px(6)), look.small, colour::kFaded,
              "↑ ↓ and Enter choose. A type and a thread can be combined.");
        draw_entries(desk, rest);
      });
  if (dismissed) desk.perform(Command::close);
}

void FilterMenu::list(const LaneBoard& board) {
  const layout::LaneIndex& index = board.index();
  const layout::LaneFilter& now = board.filter();
  const auto add = [&](std::string label, std::string remark, const layout::LaneFilter& filter,
                       std::string_view heading = {}) {
    entries_.push_back({std::move(label), std::move(remark), filter, filter == now, heading});
  };
  if (index.thread_count() > 1 || now.thread) {
    add("Every thread", "", {now.name, now.type}, "THREADS");
    for (replay::Index lane = 0; lane < index.thread_count(); ++lane)
      add(index.name_of(lane), "", {now.name, now.type, index.lanes()[lane].thread});
  }
  add("Every type", "", {now.name, {}, now.thread}, "TYPES");
  for (const auto& [type, objects] : layout::types_of(index)) {
    add(type.empty() ? "(no type)" : layout::printable(type),
        fmt::format("{} object{}", objects, objects == 1 ? "" : "s"), {now.name, type, now.thread});
  }
  selected_ = 0;
}

void FilterMenu::draw_entries(Desk& desk, Rect frame) {
  const Look& look = desk.look;
  const int moves = desk.take(Command::down) - desk.take(Command::up);
  const auto count = std::ssize(entries_);
  selected_ = static_cast<std::size_t>(
      (static_cast<std::ptrdiff_t>(selected_) + moves % count + count) % count);
  bool is_chosen = desk.take(Command::go_on) > 0;
  ScrollArea area("filters", frame);
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    const Entry& entry = entries_[i];
    const float top = area.rest.top;
    if (!entry.heading.empty()) {
      area.rest.cut_top(look.px(6));
      section_title(look, area.rest, entry.heading, colour::kLink);
    }
    Rect row = area.rest.cut_top(look.px(28));
    if (i == selected_ && moves != 0) area.reveal({row.left, top, row.right, row.bottom});
    if (!area.shows(row)) continue;
    if (touch(look, row, i == selected_ ? colour::kAccent : 0).clicked) {
      selected_ = i;
      is_chosen = true;
    }
    row = row.inset(look.px(10), 0);
    write(row.cut_left(look.px(22)), look.text, colour::kText, entry.is_in_force ? "✓" : "");
    row.cut_right(write(row, look.small, i == selected_ ? colour::kText : colour::kFaded,
                        entry.remark, Align::right),
                  look.px(10));
    write(row, look.text, colour::kText, entry.label);
  }
  if (!is_chosen) return;
  desk.board().set_filter(entries_[selected_].filter);
  desk.overlay = Overlay::none;
  desk.follow();
}

}  // namespace lifeline::window
