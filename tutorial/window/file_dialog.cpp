#include "window/file_dialog.hpp"

#include <algorithm>
#include <cstdlib>
#include <tuple>
#include <utility>

#include "layout/text.hpp"
#include "runner/toolchain.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {

namespace fs = std::filesystem;

void FileDialog::draw(Desk& desk) {
  const Overlay asked = desk.overlay;
  const bool is_wanted =
      asked == Overlay::open_file || asked == Overlay::save_file || asked == Overlay::compare_file;
  if (std::exchange(purpose_, asked) != asked && is_wanted) {
    const Draft* draft = desk.bench().draft();
    const fs::path file =
        draft != nullptr ? draft->origin.file() : desk.player().show().recipe.file();
    std::error_code error;
    if (folder_.empty()) folder_ = fs::current_path(error);
    const bool is_own =
        !desk.tour().bookmark() && desk.player().show().recipe.program.original.empty();
    go_to(is_own ? fs::absolute(file, error).parent_path() : folder_,
          asked == Overlay::save_file ? file.filename() : "");
  }
  if (!is_wanted) return;
  const Look& look = desk.look;
  if (overlay(look, {look.px(720), look.px(600)}, [&](Rect rest) { draw_content(desk, rest); }))
    desk.perform(Command::close);
}

void FileDialog::go_to(const fs::path& folder, const std::string& name) {
  std::error_code error;
  folder_ = fs::weakly_canonical(folder, error);
  entries_.clear();
  for (fs::directory_iterator entry(folder_, error), end; !error && entry != end;
       entry.increment(error)) {
    const fs::path& path = entry->path();
    std::error_code ignored;
    const bool is_folder = entry->is_directory(ignored);
    const bool can_open =
        is_folder || runner::language_of(path) || runner::has_extension(path, ".jsonl");
    if (can_open && !path.filename().native().starts_with('.'))
      entries_.push_back({path.filename(), is_folder});
  }
  std::ranges::sort(entries_, {},
                    [](const Entry& entry) { return std::tuple(!entry.is_folder, entry.name); });
  if (folder_.has_relative_path()) entries_.insert(entries_.begin(), {"..", true});
  name_ = {};
  name.copy(name_.data(), name_.size() - 1);
  ++visits_;
  selected_ = -1;
  to_replace_.clear();
}

void FileDialog::choose(Desk& desk, const fs::path& path) {
  std::error_code error;
  desk.notice.clear();
  if (fs::is_directory(path, error)) {
    const Draft* draft = desk.bench().draft();
    go_to(path, purpose_ == Overlay::save_file && draft != nullptr ? draft->origin.file().filename()
                                                                   : "");
    return;
  }
  const bool exists = fs::exists(path, error);
  if (purpose_ != Overlay::save_file && !exists) {
    desk.notice = "There is no file " + layout::printable(path.string());
  } else if (purpose_ == Overlay::save_file && exists && std::exchange(to_replace_, path) != path) {
    desk.notice = "That file exists. Save again to replace it.";
  } else {
    desk.attempt([&] {
      Workbench& bench = desk.bench();
      if (purpose_ == Overlay::open_file) bench.open_files({path});
      if (purpose_ == Overlay::compare_file) bench.compare_with(bench.rival_in(path));
      if (purpose_ == Overlay::save_file) bench.save_draft(path);
      desk.overlay = Overlay::none;
    });
  }
}

void FileDialog::draw_content(Desk& desk, Rect rest) {
  const Look& look = desk.look;
  const bool saves = purpose_ == Overlay::save_file;
  std::string_view title = saves ? "Save your own copy" : "Open a program or a trace";
  if (purpose_ == Overlay::compare_file) title = "Compare with a program or a trace";
  if (overlay_title(look, rest, title)) desk.perform(Command::close);
  write(rest.cut_top(look.px(22), look.px(6)), look.small, colour::kFaded,
        layout::printable(folder_.string()));

  const std::string_view hint =
      saves ? "Type a name or a path. Enter saves."
            : "Type a name or a path, or use ↑ ↓. Opening a program runs it; a trace runs nothing.";
  write(rest.cut_bottom(look.px(20), look.px(6)), look.small,
        desk.notice.empty() ? colour::kFaded : colour::kBusy,
        desk.notice.empty() ? hint : desk.notice);
  Rect row = rest.cut_top(look.px(32), look.px(8));
  const bool clicked = button(look, row.cut_right(look.px(76), look.px(8)),
                              {saves ? "Save" : "Open", {}, colour::kAccent});
  draw_name(look, row);
  if (clicked) desk.perform(Command::go_on);

  if (const auto name = draw_entries(desk, rest); name && !name->empty()) {
    const char* home = std::getenv("HOME");
    choose(desk, name->starts_with("~/") && home != nullptr ? fs::path(home) / name->substr(2)
                                                            : folder_ / *name);
  }
}

void FileDialog::draw_name(const Look& look, Rect row) {
  ImGui::PushID(visits_);  // A text box that has the keyboard takes no text from outside.
  text_box(look, row, "##name", name_);
  ImGui::PopID();
}

/// Returns the name that was chosen in this frame, if one was.
std::optional<std::string> FileDialog::draw_entries(Desk& desk, Rect frame) {
  const Look& look = desk.look;
  const std::string typed = name_.data();
  if (std::exchange(listed_name_, typed) != typed) selected_ = -1;
  std::vector<Entry> shown = entries_;
  if (purpose_ != Overlay::save_file) {
    std::erase_if(shown, [&typed](const Entry& entry) {
      return entry.name.find(typed) == std::string::npos;
    });
  }
  const int moves = desk.take(Command::down) - desk.take(Command::up);
  selected_ = std::clamp(selected_ + moves, -1, static_cast<int>(shown.size()) - 1);

  std::optional<std::string> chosen;
  if (desk.take(Command::go_on) > 0) {
    const bool is_only_match =
        shown.size() == 1 && !typed.empty() && purpose_ != Overlay::save_file;
    chosen = selected_ >= 0 || is_only_match
                 ? shown[static_cast<std::size_t>(std::max(selected_, 0))].name
                 : typed;
  }
  ScrollArea area("files", frame);
  for (int index = 0; const Entry& entry : shown) {
    const Rect row = area.rest.cut_top(look.px(28));
    const bool is_selected = index++ == selected_;
    if (is_selected && moves != 0) area.reveal(row);
    if (!area.shows(row)) continue;
    if (touch(look, row, is_selected ? colour::kAccent : 0).clicked) chosen = entry.name;
    write(row.inset(look.px(10), 0), look.text,
          entry.is_folder && !is_selected ? colour::kLink : colour::kText,
          layout::printable(entry.name) + (entry.is_folder ? "/" : ""));
  }
  return chosen;
}

}  // namespace lifeline::window
