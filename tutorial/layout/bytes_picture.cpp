#include "layout/bytes_picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "layout/instance_rows.hpp"
#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

bool has_known_bytes(const replay::Object& object) {
  return object.kind == replay::ObjectKind::instance && object.size > 0;
}

class BytesSheet {
  using Kind = InstanceRow::Kind;

  static constexpr std::uint64_t kAcross = 8;
  static constexpr float kCell = 23;
  static constexpr float kRow = 20;
  static constexpr float kCellsLeft = 42;
  static constexpr float kNamesLeft = kCellsLeft + kAcross * kCell + 10;

 public:
  explicit BytesSheet(float width) { picture_.width = std::max(width, kNamesLeft + 200); }

  void add_object(const Trace& trace, Index index, StepNumber number) {
    const replay::Object& object = trace.objects[index];
    const float top = picture_.height;
    const State state = state_of(trace, object, number);
    const std::string title =
        fmt::format("{} : {}, {} bytes", shortened(printable(object.name), 20),
                    shortened(printable(object.type), 20), object.size);
    const float title_width = Writing::kAdvance * static_cast<float>(width_of(title) + 2);
    picture_.writing.push_back(
        {{0, top, title_width, kRow}, title, Ink::plain, Writing::Side::left, true});
    picture_.writing.push_back(
        {{title_width, top, std::max(picture_.width - title_width, 0.0F), kRow},
         std::string(state.name),
         ink_of(state.tone)});
    if (!picture_.lines.empty()) picture_.lines.emplace_back();
    picture_.lines.push_back(
        {shortened(fmt::format("{}, {}", title, state.name), kPictureColumns)});
    picture_.height += kRow + 2;

    const std::vector<InstanceRow> rows = instance_rows(trace, index, number);
    const bool is_active = trace.step(number).object == index;
    const auto changes = std::ranges::count_if(rows, &InstanceRow::has_changed);
    picture_.lines.back().is_news = is_active && changes != 1;
    for (const InstanceRow& row : rows) {
      if (row.has_changed && changes == 1)
        picture_.news = {0, picture_.height, picture_.width, kRow};
      add_row(row);
    }
    if (is_active && changes != 1) picture_.news = {0, top, picture_.width, picture_.height - top};
    picture_.height += 12;
  }

  void add_note(const std::string& text) {
    picture_.writing.push_back({{0, picture_.height, picture_.width, kRow}, text, Ink::faded});
    picture_.lines.push_back({text, Tone::faded});
    picture_.height += kRow;
  }

  Picture finish() && { return std::move(picture_); }

 private:
  static Ink ink_for(const InstanceRow& row) {
    if (row.is_garbage) return Ink::faded;
    switch (row.kind) {
      case Kind::table_pointer: return Ink::violet;
      case Kind::field:
      case Kind::member: return Ink::blue;
      case Kind::hidden_field: return Ink::busy;
      default: return Ink::faded;
    }
  }

  /// What is written in `count` cells of the row, from its byte `first` on.
  static std::string cells_text(const InstanceRow& row, std::uint64_t first, std::uint64_t count) {
    const bool is_known = row.is_garbage || row.is_zero || !row.bytes.empty();
    if (row.size > kAcross) {
      const std::string_view content = row.is_zero ? " of 00" : "";
      return fmt::format(count >= 6 ? fmt::runtime("{} bytes{}") : fmt::runtime("{}…"), row.size,
                         row.is_garbage ? " of ??" : content);
    }
    if (!is_known && row.value.starts_with("→") && count == kAcross) return "an address";
    if (row.is_count && count == kAcross) return "a count";
    std::string text;
    for (std::uint64_t byte = first; byte < first + count; ++byte) {
      if (byte > first) text += ' ';
      if (!row.bytes.empty()) {
        text += row.bytes.substr(std::min<std::size_t>(2 * byte, row.bytes.size()), 2);
      } else if (is_known) {
        text += row.is_zero ? "00" : "??";
      } else {
        text += "··";
      }
    }
    return text;
  }

  /// One that crosses a multiple of eight takes a second line, unless it is too long to show.
  void add_row(const InstanceRow& row) {
    const std::uint64_t column = row.offset % kAcross;
    const std::uint64_t count = std::min(row.size, kAcross - column);
    const bool is_equal = !row.value.starts_with("→") && !row.value.starts_with('(');
    const std::string label =
        row.value.empty() ? row.name
                          : fmt::format("{} {}{}", row.name, is_equal ? "= " : "", row.value);
    add_line(row, 0, count, label);
    if (count < row.size && row.size <= kAcross) add_line(row, count, row.size - count, "");
  }

  void add_line(const InstanceRow& row, std::uint64_t first, std::uint64_t count,
                const std::string& label) {
    const std::uint64_t offset = row.offset + first;
    const std::uint64_t column = offset % kAcross;
    const float top = picture_.height;
    const Area cells{kCellsLeft + kCell * static_cast<float>(column) - 1, top + 1,
                     kCell * static_cast<float>(count) + 2, kRow - 2};
    const std::string text = cells_text(row, first, count);
    const bool is_unused = row.kind == Kind::padding || row.kind == Kind::unknown;
    const Stroke resting = is_unused ? Stroke::dashed : Stroke::solid;
    picture_.tiles.push_back({cells, ink_for(row), is_unused ? Tile::Fill::none : Tile::Fill::wash,
                              row.has_changed ? Stroke::thick : resting, 3,
                              fmt::format("{}: {} {} at offset {}", row.name, row.size,
                                          row.size == 1 ? "byte" : "bytes", row.offset)});
    const Ink ink = is_unused || row.is_garbage ? Ink::faded : Ink::plain;
    picture_.writing.push_back(
        {{0, top, kCellsLeft - 8, kRow}, std::to_string(offset), Ink::faded, Writing::Side::right});
    picture_.writing.push_back({cells, text, ink, Writing::Side::centre});
    picture_.writing.push_back({{kNamesLeft, top, picture_.width - kNamesLeft, kRow},
                                label,
                                ink,
                                Writing::Side::left,
                                row.has_changed});
    const std::string indented = std::string(3 * column, ' ') + text;
    const std::string padding(
        3 * kAcross + 1 - std::min<std::size_t>(width_of(indented), 3 * kAcross), ' ');
    const std::string line = fmt::format("{}{:>4}  {}{}{}", row.has_changed ? '*' : ' ', offset,
                                         indented, label.empty() ? "" : padding, label);
    const Tone tone = ink == Ink::faded ? Tone::faded : Tone::plain;
    picture_.lines.push_back(
        {shortened(line, kPictureColumns), row.has_changed ? Tone::busy : tone, row.has_changed});
    picture_.height += kRow;
  }

  Picture picture_;
};

}  // namespace

bool has_bytes(const Trace& trace) { return std::ranges::any_of(trace.objects, has_known_bytes); }

Picture bytes_picture(const Trace& trace, StepNumber number, float width) {
  constexpr std::size_t kMostShown = 8;
  std::vector<Index> present;
  for (Index index = 0; index < trace.objects.size(); ++index) {
    const replay::Object& object = trace.objects[index];
    if (has_known_bytes(object) && object.exists_at(number)) present.push_back(index);
  }
  BytesSheet sheet(width);
  std::size_t left_out = 0;
  for (std::size_t i = 0; i < present.size(); ++i) {
    if (i + kMostShown >= present.size() || present[i] == trace.step(number).object) {
      sheet.add_object(trace, present[i], number);
    } else {
      ++left_out;
    }
  }
  if (present.empty()) sheet.add_note("No instance has storage at this step.");
  if (left_out > 0) sheet.add_note(fmt::format("Older instances left out: {}", left_out));
  return std::move(sheet).finish();
}

}  // namespace lifeline::layout
