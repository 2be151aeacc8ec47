#include "runner/recording.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>

#include <stdexcept>

#include "replay/reader.hpp"
#include "replay/text_file.hpp"
#include "runner/descriptor.hpp"
#include "runner/toolchain.hpp"

namespace lifeline::runner {
namespace {

namespace fs = std::filesystem;
using replay::Ending;

std::string whole_lines(std::string text) {
  text.resize(replay::without_torn_tail(text).size());
  if (!text.empty() && !text.ends_with('\n')) text += '\n';
  return text;
}

/// What a program cannot record of itself.
std::string exit_event(Ending ending) {
  std::string detail = fmt::format(R"("status":{})", ending.code);
  if (ending.kind == Ending::Kind::signal) detail = fmt::format(R"("signal":{})", ending.code);
  if (ending.kind == Ending::Kind::timeout) detail = R"("limit":"time")";
  if (ending.kind == Ending::Kind::out_of_memory) detail = R"("limit":"memory")";
  return ending.kind == Ending::Kind::cut_off ? ""
                                              : fmt::format("{{\"event\":\"exit\",{}}}\n", detail);
}

/// The recorder's own limits. How the program ended after one of them is no part of the trace.
bool ends_at_a_limit(std::string_view text) {
  return text.ends_with("\"limit\":\"events\"}\n") || text.ends_with("\"limit\":\"file\"}\n");
}

Recording replayed(std::string text, const fs::path& origin,
                   const replay::Progress& progress = {}) {
  replay::Trace trace = replay::read_trace(text, origin.string(), progress);
  return {std::move(text), std::move(trace), {origin}};
}

int open_input(const fs::path& input) {
  if (input == "-") return fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
  return open(input.empty() ? "/dev/null" : input.c_str(), O_RDONLY | O_CLOEXEC);
}

}  // namespace

fs::path prebuilt(const Program& program) {
  if (program.sources.size() > 1 || !program.standard.empty() || !program.flags.empty()) return {};
  const fs::path& source = program.sources.front();
  if (program.throws_in_members && language_of(source) == Language::cpp) return {};
  const fs::path executable = source.string() + ".scene";
  const bool is_built_in = source.parent_path().parent_path() == share_folder() / "lessons";
  return is_built_in && fs::exists(executable) ? executable : fs::path();
}

Built build(const Program& program, const std::stop_token& stop) {
  const Built built{prebuilt(program), {}, {}};
  return built.executable.empty() ? compile(program, stop) : built;
}

Recording record(const Program& program, const RunOptions& options) {
  return record(program, build(program, options.stop), options);
}

Recording record(const Program& program, Built built, const RunOptions& options) {
  const fs::path source = fs::absolute(program.sources.front());
  const Descriptor input(open_input(options.input),
                         ("cannot read " + options.input.string()).c_str());
  // A file with no name cannot be left behind.
  const Descriptor trace(memfd_create("lifeline-trace", MFD_CLOEXEC), "cannot make a trace file");
  Launch launch{
      .command = options.arguments,
      .folder = options.folder.empty() ? fs::current_path() : options.folder,
      .environment = {"LIFELINE_TRACE=" + trace.path(), "LIFELINE_DIALECT=" + options.dialect,
                      "LIFELINE_MAX_EVENTS=" + std::to_string(options.events),
                      "LIFELINE_THROW_AT=" + std::to_string(options.throw_at),
                      fmt::format("LIFELINE_THROW_IN_MEMBERS={:d}", program.throws_in_members),
                      "LIFELINE_SOURCE_PATH=" + source.parent_path().string()},
      .input = input.number(),
      .trace = trace.number(),
      .timeout = options.timeout.value_or(Seconds(10)),
      .overtime = Seconds(options.timeout ? 0 : 30),
      .memory = options.megabytes << 20U,
      .stop = options.stop};
  launch.command.insert(launch.command.begin(), built.executable);
  const Ending ending = run_child(launch);

  std::string text = whole_lines(replay::read_text_file(trace.path()));
  if (text.empty() && ending.kind == Ending::Kind::exit) {
    throw std::runtime_error(fmt::format(
        "{} ran and recorded nothing{}", source.filename().string(),
        language_of(source) == Language::pascal
            ? ": add Lifeline to its uses clause, and derive its classes from TTraceable"
            : ""));
  }
  if (text.empty()) text = fmt::format("{{\"lifeline\":{}}}\n", record::kFormatVersion);
  const std::string exit = exit_event(ending);
  if (!text.ends_with(exit) && !ends_at_a_limit(text)) text += exit;
  Recording recording = replayed(std::move(text), source, options.progress_until_stopped());
  recording.inputs = std::move(built.inputs);
  recording.warnings = std::move(built.warnings);
  return recording;
}

Recording load_recording(const fs::path& file, const replay::Progress& progress) {
  if (std::error_code missing; fs::is_fifo(file, missing)) {  // It cannot be read again.
    return replayed(whole_lines(replay::read_text_file(file)), file, progress);
  }
  return {{}, replay::read_trace_file(file, progress), {file}};
}

std::string text_of(const Recording& recording) {
  if (!recording.text.empty()) return recording.text;
  return whole_lines(replay::read_text_file(recording.inputs.front()));
}

Recording without_running(const Program& program) {
  const fs::path& source = program.sources.front();
  Recording recording{{}, {}, program.sources};
  recording.trace.sources = {
      {source.filename(), replay::split_lines(replay::read_text_file(source))}};
  recording.trace.language = language_of(source).value_or(Language::cpp);
  recording.trace.steps.emplace_back();
  recording.trace.ending.kind = Ending::Kind::not_run;
  return recording;
}

}  // namespace lifeline::runner
