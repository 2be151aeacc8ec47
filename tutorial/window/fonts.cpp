#include "window/fonts.hpp"

#include <fontconfig/fontconfig.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <memory>
#include <span>
#include <sstream>

#include "layout/text.hpp"

namespace lifeline::window {
namespace {

// Latin, Greek and Cyrillic, punctuation, arrows, triangles and ticks: first and last of each.
constexpr std::array<ImWchar, 16> kCommonLetters = {0x0020, 0x017F, 0x0384, 0x045F, 0x2010, 0x203A,
                                                    0x20AC, 0x20AC, 0x2190, 0x2193, 0x25B2, 0x25C0,
                                                    0x2713, 0x2717, 0xFFFD, 0xFFFD};

bool is_common(char32_t letter) {
  for (std::size_t i = 0; i < kCommonLetters.size(); i += 2) {
    if (letter >= kCommonLetters.at(i) && letter <= kCommonLetters.at(i + 1)) return true;
  }
  return letter < ' ';
}

/// Chinese, Japanese and Korean share letters, which each draws in its own way.
const char* language_of(const std::set<ImWchar>& letters) {
  const auto has_any = [&letters](ImWchar first, ImWchar last) {
    return letters.lower_bound(first) != letters.upper_bound(last);
  };
  if (has_any(0x3041, 0x30FA)) return "ja";
  if (has_any(0xAC00, 0xD7A3)) return "ko";
  return has_any(0x4E00, 0x9FFF) ? "zh-cn" : nullptr;
}

using FontSet = std::unique_ptr<FcFontSet, decltype(&FcFontSetDestroy)>;

/// The best first. It may be null.
FontSet system_fonts(const char* language, bool is_bold) {
  const std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)> pattern(
      FcNameParse(reinterpret_cast<const FcChar8*>(is_bold ? "sans-serif:bold" : "sans-serif")),
      FcPatternDestroy);
  if (language != nullptr)
    FcPatternAddString(pattern.get(), FC_LANG, reinterpret_cast<const FcChar8*>(language));
  FcConfigSubstitute(nullptr, pattern.get(), FcMatchPattern);
  FcDefaultSubstitute(pattern.get());
  FcResult result{};
  return {FcFontSort(nullptr, pattern.get(), FcFalse, nullptr, &result), FcFontSetDestroy};
}

bool has_property(const FcPattern* font, const char* name) {
  FcBool value = FcFalse;
  FcPatternGetBool(font, name, 0, &value);
  return value != FcFalse;
}

}  // namespace

void Alphabet::ask_for(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return;
  for (const char32_t code : layout::letters_of(text)) {
    const auto letter = static_cast<ImWchar>(code);
    if (letter == code && !is_common(code) && !held_.contains(letter)) asked_.insert(letter);
  }
}

void Alphabet::gather() {
  // Beyond this the atlas may outgrow a texture. What is still in sight is then asked for again.
  constexpr std::size_t kMostKept = 1500;
  if (held_.size() > kMostKept && asked_.size() > kMostKept / 15) held_.clear();
  held_.merge(asked_);
  asked_.clear();
  ranges_.assign(kCommonLetters.begin(), kCommonLetters.end());
  for (const ImWchar letter : held_) ranges_.insert(ranges_.end(), 2, letter);
  ranges_.push_back(0);
  if (held_.empty()) return;
  regular_ = borrow(false);
  bold_ = borrow(true);
}

std::vector<Alphabet::Loan> Alphabet::borrow(bool is_bold) {
  std::vector<Loan> loans;
  std::set<ImWchar> wanted = held_;
  const FontSet fonts = system_fonts(language_of(held_), is_bold);
  for (const FcPattern* font : fonts
                                   ? std::span(fonts->fonts, static_cast<std::size_t>(fonts->nfont))
                                   : std::span<FcPattern*>()) {
    FcCharSet* letters = nullptr;
    FcChar8* file = nullptr;
    if (!has_property(font, FC_OUTLINE) || has_property(font, FC_COLOR) ||
        FcPatternGetCharSet(font, FC_CHARSET, 0, &letters) != FcResultMatch ||
        FcPatternGetString(font, FC_FILE, 0, &file) != FcResultMatch) {
      continue;
    }
    Loan loan{reinterpret_cast<const char*>(file)};
    FcPatternGetInteger(font, FC_INDEX, 0, &loan.index);
    for (const ImWchar letter : wanted) {
      if (FcCharSetHasChar(letters, letter) != FcFalse)
        loan.ranges.insert(loan.ranges.end(), 2, letter);
    }
    if (loan.ranges.empty()) continue;
    std::string& bytes = files_[loan.file];
    if (bytes.empty())
      bytes = (std::ostringstream() << std::ifstream(loan.file, std::ios::binary).rdbuf()).str();
    if (bytes.empty()) continue;
    for (const ImWchar letter : loan.ranges) wanted.erase(letter);
    loan.ranges.push_back(0);
    loans.push_back(std::move(loan));
  }
  homeless_ = wanted.empty() ? ImWchar{0} : *wanted.rbegin();
  return loans;
}

ImFont* Alphabet::add_font(const std::filesystem::path& file, float pixels, bool is_bold) {
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  ImFont* font = atlas.AddFontFromFileTTF(file.c_str(), pixels, nullptr, ranges_.data());
  for (const Loan& loan : is_bold ? bold_ : regular_) {
    std::string& bytes = files_.at(loan.file);
    ImFontConfig config;
    config.MergeMode = true;
    config.FontNo = loan.index;
    config.FontDataOwnedByAtlas = false;
    atlas.AddFontFromMemoryTTF(bytes.data(), static_cast<int>(bytes.size()), pixels, &config,
                               loan.ranges.data());
  }
  return font;
}

}  // namespace lifeline::window
