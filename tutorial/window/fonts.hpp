// Fonts for any script. The letters that our own fonts lack come from those of the system.
#pragma once

#include <imgui.h>

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace lifeline::window {

/// ImGui draws its letters ahead of time, and Chinese alone has too many for that. So the atlas
/// holds the common ones, and those others that text has asked for.
class Alphabet {
 public:
  /// Takes note of the letters of `text` that the atlas lacks.
  void ask_for(std::string_view text);

  /// Whether there are any, so that the fonts have to be loaded again.
  [[nodiscard]] bool is_lacking() const { return !asked_.empty(); }

  /// Finds fonts for what has been asked for. Call it after clearing the atlas.
  void gather();

  /// Adds the font to the atlas, with the gathered letters. The atlas borrows from this alphabet.
  ImFont* add_font(const std::filesystem::path& file, float pixels, bool is_bold);

  /// A gathered letter that no font has; zero if there is none.
  [[nodiscard]] ImWchar homeless() const { return homeless_; }

 private:
  /// A font of the system, and what is taken from it.
  struct Loan {
    std::string file;
    int index = 0;
    std::vector<ImWchar> ranges = {};  // First and last letters, and a zero.
  };

  std::vector<Loan> borrow(bool is_bold);

  std::set<ImWchar> asked_;
  std::set<ImWchar> held_;
  std::vector<ImWchar> ranges_;
  std::vector<Loan> regular_;
  std::vector<Loan> bold_;
  std::map<std::string, std::string> files_;  // Their bytes by their paths.
  ImWchar homeless_ = 0;
};

}  // namespace lifeline::window
