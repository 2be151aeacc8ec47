#include "probe/misuse/report.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <tuple>
#include <vector>

#include "lifeline/record/event.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/registry.hpp"
#include "probe/debug_info/source_text.hpp"
#include "probe/misuse/diagnosis.hpp"
#include "probe/objects/changes.hpp"
#include "probe/objects/reachability.hpp"
#include "probe/objects/thread.hpp"
#include "probe/objects/touches.hpp"
#include "probe/storage/blocks.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using record::Event;
using record::MisuseKind;

constexpr std::uint64_t kMostStepsOfOneLine = 20;

struct PossibleWrite {
  Misuse misuse;
  Access access;
  record::Where where;
  std::uint64_t thread;
};

struct Misuses {
  std::vector<PossibleWrite> possible_writes;
  std::map<std::tuple<MisuseKind, const char*, int>, std::uint64_t> counts;
  bool has_used_dead_storage = false;
};

/// The count of lines at which the thread has last reported a misuse.
constinit thread_local std::uint64_t line_of_last_report = ~std::uint64_t{0};

void add_text(Event& event, std::string_view key, std::string_view text) {
  if (!text.empty()) event.text(key, text);
}

void add_storage(Event& event, const StorageName& storage) {
  add_text(event, "name", storage.name);
  add_text(event, "type", storage.type);
  add_text(event, "origin", name_of(storage.origin));
  add_text(event, "storage", storage.storage);
  add_text(event, "member", storage.member);
  if (storage.is_contents) event.flag("contents");
  event.at(storage.made, "made_file", "made_line");
}

void add_bounds(Event& event, const Bounds& bounds, Address address) {
  const auto offset = static_cast<std::ptrdiff_t>(address - bounds.allowed.start);
  event.number("offset", static_cast<std::uint64_t>(std::abs(offset)));
  event.number("size", bounds.allowed.size);
  if (offset < 0) event.flag("before");
  if (bounds.element_size != 0) event.number("element_size", bounds.element_size);
  if (bounds.is_reserved) event.flag("reserved");
}

record::ObjectId object_concerned(const Misuse& misuse, const Access& access) {
  const Address address = misuse.bounds ? misuse.bounds->allowed.start : misuse.address;
  const auto objects = objects_around(address);
  if (misuse.bounds) {
    const bool is_whole =
        !objects.empty() && objects.front()->extent.size == misuse.bounds->allowed.size;
    return is_whole && !misuse.storage.is_contents ? objects.front()->id : 0;
  }
  for (const Object* object : objects) {
    if (access.method != nullptr && object->is_a(address, *access.method->subject))
      return object->id;
  }
  // A pointer into a loop's variable may stem from any of its rounds.
  if (!objects.empty() && objects.front()->has_predecessor && misuse.kind == MisuseKind::dead)
    return 0;
  return objects.empty() ? record::resident_at(pointer_to(address)).id : objects.back()->id;
}

void record_misuse(const Misuse& misuse, const Access& access, record::Where where) {
  Event event = Event::late("misuse");
  event.text("fault", name_of(misuse.kind));
  if (misuse.earlier_use) {
    event.flag("late");
  } else {
    add_text(event, "access", name_of(access.kind));
    if (access.kind == record::Access::call) event.text("function", access.method->qualified_name);
    add_text(event, "via", access.via);
  }
  if (misuse.through) {
    add_text(event, "through", misuse.through->name);
    add_text(event, "through_kind", name_of(misuse.through->kind));
  }
  if (const record::ObjectId id = object_concerned(misuse, access); id != 0) event.number("id", id);
  add_storage(event, misuse.storage);
  event.at(misuse.ended, "ended_file", "ended_line");
  if (misuse.cause != record::Cause::unknown) event.text("cause", name_of(misuse.cause));
  add_text(event, "ended_via", misuse.ended_via);
  add_text(event, "returned", misuse.returned);
  add_text(event, "emptied", name_of(misuse.emptied));
  if (misuse.bounds) add_bounds(event, *misuse.bounds, misuse.address);
  if (misuse.is_unset) event.flag("unset");
  if (misuse.is_end) event.flag("end");
  event.at(where).write();
}

void record_count(MisuseKind kind, record::Where where, std::uint64_t count) {
  Event event = Event::late("repeats");
  event.text("fault", name_of(kind)).number("count", count - kMostStepsOfOneLine).at(where).write();
}

bool is_reported_already() {
  const Call* call = this_thread().innermost();
  return (call != nullptr && call->is_misuse) || line_of_last_report == line_counts.passed;
}

record::Where line_of_access() {
  const Thread& thread = this_thread();
  if (thread.calls.empty()) return {};
  const Call& call = thread.calls.back();
  const Site site = thread.written_site({call.function, call.frame.code()});
  return site.function == call.function ? thread.where() : line_of(site);
}

void report(const Misuse& misuse, const Access& access, record::Where line = line_of_access()) {
  auto& misuses = record::immortal<Misuses>();
  // What has been read from dead storage may well be a pointer that leads nowhere.
  const bool may_be_symptom = misuse.is_unset || (misuse.kind == MisuseKind::null &&
                                                  misuse.emptied == record::Emptied::unknown);
  if (may_be_symptom && misuses.has_used_dead_storage) return;
  misuses.has_used_dead_storage |= misuse.kind != MisuseKind::null;
  excuse_container_storage();
  if (!misuse.earlier_use) line_of_last_report = line_counts.passed;
  const record::Where where = misuse.earlier_use.value_or(line);
  const std::uint64_t count = ++misuses.counts[{misuse.kind, where.file, where.line}];
  if (count <= kMostStepsOfOneLine) {
    detect_changes({});
    record_misuse(misuse, access, where);
  } else if (count < 1024 || std::has_single_bit(count)) {  // The program may crash at any time.
    record_count(misuse.kind, where, count);
  }
}

/// A second `delete` starts by reading the object: its table of virtual functions, or what its
/// destructor needs.
bool starts_second_delete(const Misuse& misuse, const Access& access) {
  const auto block = block_around(misuse.address);
  if (misuse.kind != MisuseKind::dead || !block || !block->is_freed ||
      block->kind == Block::Kind::malloc || block->user != nullptr || !misuse.through) {
    return false;
  }
  const std::string_view line = code_on_line(this_thread().where());
  const std::string operand = " " + misuse.through->name + ";";
  const bool is_operand = line.find("delete" + operand) != std::string_view::npos ||
                          line.find("delete[]" + operand) != std::string_view::npos;
  const std::string member = misuse.through->name + "->";
  const bool is_of_destructor =
      access.entrance != nullptr ? access.entrance->name.starts_with('~') : access.via.empty();
  return is_operand && is_of_destructor && access.kind == record::Access::read &&
         line.find(member) == std::string_view::npos;
}

/// GCC reports only the read that `count += 1` starts with.
bool starts_modification(const Access& access) {
  const Call* call = this_thread().innermost();
  if (call == nullptr || access.kind != record::Access::read || access.entrance != nullptr ||
      !access.via.empty() || access.method != nullptr) {
    return false;
  }
  const std::string_view line = code_on_line(call->position.where);
  std::string_view rest = line.substr(
      std::min(static_cast<std::size_t>(std::max(call->position.column, 1) - 1), line.size()));
  rest = {std::ranges::find_if_not(
              rest,
              [](char letter) { return is_word_letter(letter) || letter == ']' || letter == ' '; }),
          rest.end()};
  return std::ranges::any_of(std::array{"+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "++", "--"},
                             [rest](const char* sign) { return rest.starts_with(sign); });
}

}  // namespace

bool report_if_wrong(const Access& access) {
  if (access.method == nullptr && is_reported_already()) return true;
  std::optional<Misuse> misuse = diagnose(access);
  if (!misuse) return false;
  if (is_reported_already()) return true;
  Access told = access;
  if (starts_second_delete(*misuse, access)) {
    misuse->kind = MisuseKind::freed_twice;
    told = {access.extent, record::Access::free};
  }
  if (misuse->kind != MisuseKind::unbuilt && starts_modification(told))
    told.kind = record::Access::write;
  // A method works on the object, and not on the member that happens to come first in it.
  if (access.method != nullptr && misuse->kind != MisuseKind::unbuilt &&
      misuse->storage.whole.type != nullptr && !misuse->storage.is_contents) {
    const Typed whole = misuse->storage.whole;
    const std::string path =
        path_to(*whole.type, misuse->address - whole.address, access.method->subject).name;
    misuse->storage.member = path.substr(path.starts_with('.') ? 1 : 0);
  } else if (access.method != nullptr && misuse->kind != MisuseKind::unbuilt) {
    misuse->storage.member.clear();
  }
  report(*misuse, told);
  return !misuse->earlier_use;
}

void report_if_written(const Access& access) {
  if (has_missed_lines()) return;  // No look may follow before the storage is used again.
  const auto misuse = is_reported_already() ? std::nullopt : diagnose(access);
  if (!misuse || (misuse->kind != MisuseKind::bounds && misuse->kind != MisuseKind::dead)) return;
  mark_unset(access.extent);
  std::vector<PossibleWrite>& writes = record::immortal<Misuses>().possible_writes;
  std::erase_if(writes, [&](const PossibleWrite& other) {
    return other.access.extent.start == access.extent.start;
  });
  writes.push_back({*misuse, access, line_of_access(), this_thread().number});
}

void confirm_writes() {
  std::erase_if(record::immortal<Misuses>().possible_writes, [](const PossibleWrite& write) {
    if (write.thread != this_thread().number) return false;
    // Its storage may have been given back and marked afresh, which only hides the write.
    const Extent byte = write.access.extent;
    if (state_at(byte.start) == ByteState::forbidden && !is_unset(byte))
      report(write.misuse, write.access, write.where);
    return true;
  });
}

void report_misuse(const Misuse& misuse, const Access& access) {
  if (!is_reported_already()) report(misuse, access);
}

void record_repeats() {
  for (const auto& [place, count] : record::immortal<Misuses>().counts) {
    const auto [kind, file, line] = place;
    if (count > 1024) record_count(kind, {file, line}, count);
  }
}

}  // namespace lifeline::probe
