#include "layout/instance_rows.hpp"

#include <algorithm>
#include <utility>

#include "layout/text.hpp"

namespace lifeline::layout {
namespace {

using replay::InstancePart;
using replay::StepKind;

constexpr std::uint64_t kPointerSize = 8;

class RowLister {
  using Kind = InstanceRow::Kind;

 public:
  RowLister(const Trace& trace, Index index, StepNumber number)
      : trace_(trace),
        index_(index),
        object_(trace.objects[index]),
        number_(number),
        marked_(marking_step()) {
    const auto found = trace.layouts.find(object_.type);
    if (found != trace.layouts.end()) layout_ = found->second;
  }

  std::vector<InstanceRow> list() && {
    for (Index field = 0; field < object_.fields.size(); ++field) add_field(field);
    if (std::ranges::find(layout_.parts, InstancePart::Kind::class_pointer, &InstancePart::kind) ==
        layout_.parts.end()) {
      add_part({InstancePart::Kind::class_pointer, {}, 0, kPointerSize, false});
    }
    for (const InstancePart& part : layout_.parts) add_part(part);
    add_hidden_field();
    show_count();
    for (auto row = rows_.begin(); row != rows_.end(); ++row) {  // Equal offsets keep their order.
      std::rotate(
          std::ranges::upper_bound(rows_.begin(), row, row->offset, {}, &InstanceRow::offset), row,
          row + 1);
    }
    std::vector<InstanceRow> rows = with_gaps();
    for (InstanceRow& row : rows) {
      if (marked_ > number_) row = {row.kind, row.offset, row.size, row.name, {}, {}, false, true};
      if (marked_ == number_) row.has_changed = !row.is_garbage;
    }
    return rows;
  }

 private:
  /// The step that makes the storage an instance, if it has come.
  [[nodiscard]] StepNumber marking_step() const {
    for (StepNumber number = object_.first; number <= number_; ++number) {
      const replay::Step& step = trace_.step(number);
      if (step.object != index_) continue;
      if (step.kind == StepKind::appear) return number;
      if (step.kind == StepKind::enter &&
          !trace_.spans[step.span].is(replay::LifeStep::new_instance))
        return number;
    }
    return replay::kNever;
  }

  [[nodiscard]] bool is_zeroed() const { return object_.placing != replay::Placing::fast; }

  [[nodiscard]] bool is_counted_beside(StepNumber first_count) const {
    const replay::Step& step = trace_.step(first_count);
    return step.kind == StepKind::hold && trace_.holds[step.detail].is_allocated;
  }

  void add_field(Index number) {
    const replay::Field& field = object_.fields[number];
    if (field.size == 0) return;
    const replay::Value value = field.values.at(std::max(number_, field.first));
    const replay::Step& step = trace_.step(number_);
    InstanceRow row{Kind::field, field.offset, field.size, printable(field.name)};
    row.has_changed = (step.kind == StepKind::set || step.kind == StepKind::release) &&
                      step.object == index_ && step.detail == number;
    if (field.released <= number_) {
      row.value = "(released)";
    } else {
      row.value = value_label(trace_, value, number_);
      const bool is_hex =
          value.bytes.find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos;
      if (is_hex && value.bytes.size() == 2 * row.size) row.bytes = value.bytes;
      const auto& changes = field.values.changes();
      const bool is_as_made = changes.size() < 2 || changes[1].step > number_;
      row.is_zero = value.text == "null" || value.text == "nil" ||
                    (is_as_made && trace_.language == replay::Language::pascal);
    }
    rows_.push_back(std::move(row));
  }

  void add_part(const InstancePart& part) {
    if (std::ranges::find(rows_, part.offset, &InstanceRow::offset) != rows_.end()) return;
    InstanceRow row{Kind::table_pointer, part.offset, part.size, "class pointer",
                    "→ " + printable(object_.type)};
    if (part.kind == InstancePart::Kind::interface_pointer) {
      row.name = "interface pointer";
      row.value = "→ " + printable(part.name);
    } else if (part.kind == InstancePart::Kind::member) {
      row = {Kind::member, part.offset, part.size, printable(part.name)};
      // Once the program's own code has run, only a Field says what is in it.
      row.is_zero = marked_ == number_ && is_zeroed() && part.is_zeroed;
      if (!row.is_zero) row.value = is_zeroed() ? "(not followed)" : "(not zeroed, not followed)";
    }
    rows_.push_back(std::move(row));
  }

  /// It is the first whole word after the last field. In a class that is aligned more strictly than
  /// a word, that is not the last word of the storage, and only the whole layout tells where it is.
  void add_hidden_field() {
    if (object_.size_with_hidden_field == 0) return;
    std::uint64_t end = layout_.is_whole ? 0 : object_.size;
    for (const InstanceRow& row : rows_) end = std::max(end, row.offset + row.size);
    const std::uint64_t offset = (end + kPointerSize - 1) / kPointerSize * kPointerSize;
    const std::uint64_t size = object_.size_with_hidden_field;
    if (layout_.is_whole ? offset + kPointerSize > size : offset + kPointerSize != size) return;
    InstanceRow row{Kind::hidden_field, offset, kPointerSize, "hidden field"};
    // A trace that does not say where a count lies may have it here.
    const auto& counts = object_.counts.changes();
    row.is_zero = counts.empty() || counts.front().step > number_ || object_.count_offset != 0 ||
                  is_counted_beside(counts.front().step);
    rows_.push_back(std::move(row));
  }

  /// The count shares its word with some flags, so its bytes are not shown.
  void show_count() {
    const auto row = std::ranges::find(rows_, object_.count_offset, &InstanceRow::offset);
    if (object_.count_offset == 0 || row == rows_.end()) return;
    const auto& counts = object_.counts.changes();
    row->is_zero = counts.empty() || counts.front().step > number_;
    row->is_count = !row->is_zero;
    const std::int64_t count = object_.counts.at(number_).signed_count();
    row->value = row->is_count || row->kind == Kind::member ? std::to_string(count) : "";
    row->has_changed = count != object_.counts.at(number_ - 1).signed_count();
  }

  std::vector<InstanceRow> with_gaps() {
    std::vector<InstanceRow> rows;
    std::uint64_t end = 0;
    const auto fill_up_to = [&](std::uint64_t offset) {
      if (offset <= end) return;
      InstanceRow gap{Kind::unknown, end, offset - end, "not in the trace"};
      if (layout_.is_whole)
        gap = {Kind::padding, end, offset - end, "padding", {}, {}, is_zeroed(), !is_zeroed()};
      rows.push_back(std::move(gap));
    };
    for (InstanceRow& row : rows_) {
      fill_up_to(std::min(row.offset, object_.size));
      end = std::max(end, row.offset + row.size);
      rows.push_back(std::move(row));
    }
    fill_up_to(object_.size);
    return rows;
  }

  const Trace& trace_;
  Index index_;
  const replay::Object& object_;
  StepNumber number_;
  StepNumber marked_;
  replay::InstanceLayout layout_;
  std::vector<InstanceRow> rows_;
};

}  // namespace

std::vector<InstanceRow> instance_rows(const Trace& trace, Index object, StepNumber number) {
  return RowLister(trace, object, number).list();
}

}  // namespace lifeline::layout
