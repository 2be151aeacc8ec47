#include "export/markup.hpp"

#include <array>

#include "layout/caption.hpp"
#include "replay/text_file.hpp"
#include "runner/toolchain.hpp"

namespace lifeline::exporting {

Markup joined(const Pieces& pieces) {
  Markup whole;
  for (const Markup& piece : pieces) whole += piece;
  return whole;
}

std::string escaped(std::string_view text) {
  std::string source;
  for (const char letter : text) {
    switch (letter) {
      case '&': source += "&amp;"; break;
      case '<': source += "&lt;"; break;
      case '>': source += "&gt;"; break;
      case '"': source += "&quot;"; break;
      default: source += letter;
    }
  }
  if (source.find('\xEF') == std::string::npos) return source;
  // XML has no way to hold these two.
  return replaced(replaced(source, "\xEF\xBF\xBE", "\\ufffe"), "\xEF\xBF\xBF", "\\uffff");
}

std::string_view class_of(layout::Tone tone) {
  constexpr std::array kClasses = {"plain", "faded", "good", "busy", "bad"};
  return kClasses.at(static_cast<std::size_t>(tone));
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (auto at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string web_file(std::string_view name) {
  return replay::read_text_file(runner::share_folder() / "web" / name);
}

Markup sentence_html(std::string_view sentence) {
  Markup html;
  for (const layout::Run& run : layout::runs_of(sentence)) {
    html += run.emphasis == layout::Emphasis::code ? markup("<code>{}</code>", run.text)
                                                   : markup("{}", run.text);
  }
  return html;
}

}  // namespace lifeline::exporting
