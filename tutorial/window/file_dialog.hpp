#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "window/desk.hpp"
#include "window/rect.hpp"

namespace lifeline::window {

/// Picks a file to open, to compare with or to save as, by mouse or by typing its name or path.
class FileDialog {
 public:
  /// Call every frame; it shows itself for the overlays that ask for a file.
  void draw(Desk& desk);

 private:
  struct Entry {
    std::string name;
    bool is_folder;
  };

  void go_to(const std::filesystem::path& folder, const std::string& name);
  void choose(Desk& desk, const std::filesystem::path& path);
  void draw_content(Desk& desk, Rect rest);
  void draw_name(const Look& look, Rect row);
  std::optional<std::string> draw_entries(Desk& desk, Rect frame);

  Overlay purpose_ = Overlay::none;
  std::filesystem::path folder_;
  std::vector<Entry> entries_;
  std::array<char, 4096> name_{};
  std::string listed_name_;  // What the list was last narrowed by.
  int visits_ = 0;
  int selected_ = -1;  // Among the entries on show; negative for the typed name.
  std::filesystem::path to_replace_;
};

}  // namespace lifeline::window
