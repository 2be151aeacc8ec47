#include "terminal/picture_pane.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace lifeline::terminal {
namespace {

const layout::Picture& picture_of(const course::Tour& tour) {
  return tour.gallery().picture(tour.player().position(),
                                layout::kPictureColumns * layout::Writing::kAdvance);
}

Line tabs_rule(const course::Gallery& gallery, std::string_view remark, std::size_t width) {
  Line line("─", Style::faded);
  for (const course::Gallery::Tab& tab : gallery.tabs()) {
    const bool is_shown = &tab == gallery.shown();
    line.add(is_shown ? " [" + tab.title() + "] " : " " + tab.title() + " ",
             is_shown ? Style::bold : Style::faded);
  }
  const Line end(remark, Style::yellow);
  for (std::size_t used = line.width() + end.width(); used < width; ++used)
    line.add("─", Style::faded);
  return line.add(end);
}

}  // namespace

Lines picture_lines(const course::Tour& tour) {
  Lines lines;
  for (const layout::PictureLine& line : picture_of(tour).lines)
    lines.emplace_back(line.text, style_of(line.tone));
  return lines;
}

Lines picture_pane(const course::Tour& tour, std::size_t width, std::size_t rows,
                   std::optional<std::size_t>& scroll) {
  Lines all;
  std::optional<std::size_t> news;
  for (const layout::PictureLine& line : picture_of(tour).lines) {
    if (line.is_news && !news) news = all.size();
    const Line text(line.text, style_of(line.tone));
    append(all, text.width() <= width ? Lines{text} : text.wrapped(width, {}, Line("    ")));
  }
  const std::size_t room = std::min(rows - 1, all.size());
  if (!scroll) scroll = news && *news >= room ? *news - room / 2 : 0;
  scroll = std::min(*scroll, all.size() - room);
  const std::string remark = room < all.size() ? fmt::format(" lines {}-{} of {} ", *scroll + 1,
                                                             *scroll + room, all.size())
                                               : "";
  Lines lines{tabs_rule(tour.gallery(), remark, width)};
  const auto first = all.begin() + static_cast<std::ptrdiff_t>(*scroll);
  lines.insert(lines.end(), first, first + static_cast<std::ptrdiff_t>(room));
  lines.resize(rows);
  return lines;
}

}  // namespace lifeline::terminal
