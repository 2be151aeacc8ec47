#include "replay/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

#include "replay/builder.hpp"
#include "replay/event.hpp"
#include "replay/limits.hpp"
#include "replay/text_file.hpp"

namespace lifeline::replay {
namespace {

bool parses(Event& event, std::string_view line) try {
  event.parse(line);
  return true;
} catch (const Damage&) {
  return false;
}

/// For a last line that has no line end.
bool is_torn(Event& event, std::string_view line) try {
  event.parse(line);
  return false;
} catch (const NotUtf8&) {
  return !line.ends_with('}');  // It was cut inside a letter, or else is in another encoding.
} catch (const Damage&) {
  return true;
}

/// Why a file that is meant to be a trace does not start as one.
std::string_view cause_of_bad_header(std::string_view line) {
  if (line.starts_with("\x1F\x8B") || line.starts_with("PK\x03\x04")) {
    return "this file is compressed; unpack it first";
  }
  if (line.substr(0, 16).find(std::string_view("{\0", 2)) != std::string_view::npos) {
    return "this line has zero bytes, as text in UTF-32 has; save the trace as UTF-8";
  }
  if (line.find("}\r{") != std::string_view::npos) {
    return "its lines end with a lone CR; save the trace with LF or CRLF";
  }
  return R"(not a Lifeline trace: its first line must be {"lifeline":1})";
}

void check_header(Event& event, std::string_view line) {
  const auto version = parses(event, line) ? event.number("lifeline") : std::nullopt;
  if (!version || *version == 0) throw Damage(std::string(cause_of_bad_header(line)));
  if (*version > record::kFormatVersion) {
    throw Damage(
        fmt::format("this trace has format {}, and this Lifeline reads format {}: "
                    "open it with a newer one",
                    *version, record::kFormatVersion));
  }
}

[[noreturn]] void refuse_lines(std::string_view name) {
  throw std::runtime_error(fmt::format(
      "{}: this trace has more than the limit of {} million lines; record a shorter run", name,
      kMostLines / 1'000'000));
}

void check_size(std::uint64_t bytes, std::string_view name) {
  if (bytes <= kMostFileBytes) return;
  throw std::runtime_error(
      fmt::format("{}: this trace is larger than the limit of {} GB; record a shorter run", name,
                  kMostFileBytes >> 30U));
}

/// Replays a trace that arrives in blocks, which may end anywhere in a line.
class Reader {
 public:
  /// `total` is the size in bytes, or zero if that is not known.
  Reader(std::string_view name, std::uint64_t total, const Progress& progress)
      : name_(name), total_(total), progress_(progress) {
    report(0);
  }

  /// `done` of the bytes have been read with this block.
  void add(std::string_view block, std::uint64_t done) {
    for (auto end = block.find('\n'); end != std::string_view::npos; end = block.find('\n')) {
      if (unfinished_.empty() && zeros_ == 0) {
        add_line(block.substr(0, end));
      } else {
        continue_line(block.substr(0, end + 1));
        add_line(unfinished_);
        unfinished_.clear();
      }
      block.remove_prefix(end + 1);
    }
    continue_line(block);
    report(done);
    if (!has_made_room_ && done < total_ && done > total_ / 16) {
      builder_.make_room(total_ / done + 2);
      has_made_room_ = true;
    }
  }

  Trace finish() && {
    if (!has_header_ || !is_torn(event_, unfinished_)) add_line(unfinished_);
    if (!has_header_) throw std::runtime_error(fmt::format("{}: the file is empty", name_));
    return std::move(builder_).finish();
  }

 private:
  void report(std::uint64_t done) const {
    check_size(std::max(done, total_), name_);
    if (progress_ && !progress_(done, total_)) throw Cancelled();
  }

  /// Zeros at the end are only counted, since a killed program may leave any number of them.
  void continue_line(std::string_view part) {
    const std::size_t letters = part.find_last_not_of('\0') + 1;
    if (letters > 0) {
      if (unfinished_.size() + zeros_ + letters > kMostLineBytes) {
        fail(fmt::format("this line is longer than the limit of {} MB", kMostLineBytes >> 20U));
      }
      unfinished_.append(std::exchange(zeros_, 0), '\0').append(part, 0, letters);
    }
    zeros_ += part.size() - letters;
  }

  void add_line(std::string_view line) try {
    if (line_ > kMostLines) refuse_lines(name_);
    if (line.starts_with('{') || line.find_first_not_of(" \t\r\n") != std::string_view::npos) {
      if (has_header_) {
        event_.parse(line);
        builder_.add(event_);
      } else {
        check_header(event_, line);
        has_header_ = true;
      }
    }
    ++line_;
  } catch (const Damage& damage) {
    fail(damage.what());
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw std::runtime_error(fmt::format("{}:{}: {}", name_, line_, cause));
  }

  std::string_view name_;
  std::uint64_t total_;
  const Progress& progress_;
  Builder builder_;
  Event event_;
  std::uint64_t line_ = 1;
  std::string unfinished_;
  std::size_t zeros_ = 0;  // After `unfinished_`.
  bool has_header_ = false;
  bool has_made_room_ = false;
};

/// Counting lines is far quicker than replaying them, so too many are refused before that starts.
void check_lines(const std::filesystem::path& path, const Progress& progress) {
  TextFile file(path);
  std::uint64_t lines = 0;
  for (std::string_view block = file.next_block(); !block.empty(); block = file.next_block()) {
    for (auto at = block.find('\n'); at != std::string_view::npos; at = block.find('\n', at + 1)) {
      ++lines;
    }
    if (lines > kMostLines) refuse_lines(path.string());
    if (lines + (file.size() - file.position()) <= kMostLines) return;
    if (progress && !progress(0, file.size())) throw Cancelled();
  }
}

}  // namespace

std::string_view without_torn_tail(std::string_view text) {
  text = text.substr(0, text.find_last_not_of('\0') + 1);
  const std::size_t last_line = text.rfind('\n') + 1;
  Event event;
  return last_line > 0 && is_torn(event, text.substr(last_line)) ? text.substr(0, last_line) : text;
}

Trace read_trace(std::string_view text, std::string_view name, const Progress& progress) {
  Reader reader(name, text.size(), progress);
  for (std::size_t done = 0; done < text.size();) {
    const std::string_view block = text.substr(done, TextFile::kBlockBytes);
    done += block.size();
    reader.add(block, done);
  }
  return std::move(reader).finish();
}

Trace read_trace_file(const std::filesystem::path& path, const Progress& progress) {
  const std::string name = path.string();
  TextFile file(path);
  Reader reader(name, file.size(), progress);
  if (file.size() > kMostLines) check_lines(path, progress);
  for (std::string_view block = file.next_block(); !block.empty(); block = file.next_block()) {
    reader.add(block, file.position());
  }
  return std::move(reader).finish();
}

}  // namespace lifeline::replay
