#include "runner/recording.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include <stdexcept>

#include "replay/reader.hpp"
#include "replay/text_file.hpp"
#include "runner/descriptor.hpp"

namespace lifeline::runner {
namespace {

using replay::Ending;

std::string whole_lines(std::string text) {
  text.resize(replay::without_torn_tail(text).size());
  if (!text.empty() && !text.ends_with('\n')) text += '\n';
  return text;
}

/// What a program cannot record of itself.
std::string exit_event(Ending ending) {
  if (ending.kind == Ending::Kind::timeout) return "{\"event\":\"exit\",\"timeout\":true}\n";
  return fmt::format("{{\"event\":\"exit\",\"{}\":{}}}\n",
                     ending.kind == Ending::Kind::signal ? "signal" : "status", ending.code);
}

Recording replayed(std::string text, const std::filesystem::path& origin) {
  replay::Trace trace = replay::read_trace(text, origin.string());
  return {std::move(text), std::move(trace)};
}

}  // namespace

Recording record_scene(const std::filesystem::path& source, const RunOptions& options) {
  // A file with no name cannot be left behind.
  const Descriptor trace(memfd_create("lifeline-trace", MFD_CLOEXEC), "cannot make a trace file");
  const Ending ending = run_child({
      .program = std::filesystem::absolute(source).replace_extension(".scene"),
      .folder = source.parent_path(),
      .environment = {"LIFELINE_TRACE=" + trace.path(), "LIFELINE_DIALECT=" + options.dialect},
      .timeout = options.timeout,
  });
  std::string text = whole_lines(replay::read_text_file(trace.path()));
  if (text.empty()) {
    throw std::runtime_error(
        fmt::format("{} {} before it recorded anything", source.filename().string(),
                    ending.kind == Ending::Kind::timeout ? "ran out of time" : "ended"));
  }
  if (const std::string exit = exit_event(ending); !text.ends_with(exit)) text += exit;
  return replayed(std::move(text), source);
}

Recording load_recording(const std::filesystem::path& file) {
  return replayed(whole_lines(replay::read_text_file(file)), file);
}

}  // namespace lifeline::runner
