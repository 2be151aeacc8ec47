#include "runner/compile.hpp"

#include <fmt/format.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "replay/text_file.hpp"
#include "runner/child.hpp"
#include "runner/descriptor.hpp"
#include "runner/diagnostics.hpp"
#include "runner/flags.hpp"
#include "runner/source_checks.hpp"
#include "runner/toolchain.hpp"

namespace lifeline::runner {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

Words operator+(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

/// Where the user's own files are.
std::vector<fs::path> folders_of(const Program& program) {
  std::vector<fs::path> folders;
  folders.reserve(program.sources.size() + 1);
  for (const fs::path& source : program.sources)
    folders.push_back(fs::absolute(source).parent_path());
  if (!program.original.empty()) folders.push_back(fs::absolute(program.original).parent_path());
  return folders;
}

/// For the sources, and for the headers and units that lie beside them.
std::string encoding_warnings(const Program& program, const std::vector<fs::path>& inputs) {
  const std::vector<fs::path> folders = folders_of(program);
  std::string warnings;
  for (const fs::path& file : inputs) {
    const bool is_text =
        language_of(file) ||
        std::ranges::any_of(std::array{".h", ".hpp", ".inc"},
                            [&](const char* kind) { return has_extension(file, kind); });
    const auto holds_it = [&file](const fs::path& folder) {
      std::error_code error;
      return fs::equivalent(folder, file.parent_path(), error) && fs::exists(file, error);
    };
    if (is_text && std::ranges::any_of(folders, holds_it)) warnings += encoding_warning(file);
  }
  return warnings;
}

/// One build, in a folder of its own.
class Compilation {
 public:
  Compilation(const Program& program, std::stop_token stop)
      : program_(program), stop_(std::move(stop)) {
    for (const fs::path& source : program.sources) sources_.push_back(fs::absolute(source));
  }

  /// `compile` is the command, up to its sources.
  Built cpp(const Words& compile) {
    Built built{executable(),
                {in_kit("liblifeline_probe.a"), in_kit("liblifeline.a"), in_kit("gcc/as")},
                {}};
    Words objects;
    for (const std::string& source : sources_) {
      const std::string rule = work_.path() / "rule";
      objects.push_back(work_.path() / fmt::format("{}.o", objects.size()));
      built.warnings += run(compile + Words{"-MD", "-MT", "o", "-MF", rule, "-x", "c++", "-c",
                                            source, "-o", objects.back()});
      for (const fs::path& file : files_in_make_rule(replay::read_text_file(rule)))
        built.inputs.push_back(fs::absolute(file));
    }
    for (const std::string& flag : program_.flags) {  // A library or an object, named by its path.
      if (std::error_code error; fs::is_regular_file(flag, error))
        built.inputs.push_back(fs::absolute(flag));
    }
    run(Words{compile.front(), "-o", executable()} + objects + program_.flags +
        Words{built.inputs[0], built.inputs[1], "-ldw"} + flags_in_kit("link-flags.txt"));
    return built;
  }

  Built pascal(Words compile) {
    // Free Pascal cannot link if a folder that it is given has a quote in its path.
    const fs::path main = sources_.front();
    const bool has_quote = main.parent_path().native().find('"') != std::string::npos;
    if (has_quote) folder_ = main.parent_path();
    const auto named = [&](const fs::path& path) {
      return (has_quote ? path.lexically_relative(folder_) : path).string();
    };
    // The other files are units, which the compiler finds by their folders.
    for (const fs::path source : sources_) compile.push_back("-Fu" + named(source.parent_path()));
    compile = compile + Words{"-l-", "-FU" + work_.path().string(), "-FE" + work_.path().string(),
                              "-o" + executable(), named(main)};
    Built built{executable(), {sources_.front()}, {}};
    try {
      for (const fs::path& file : files_found_by_fpc(run(compile + Words{"-v0t"}))) {
        const bool is_source =
            language_of(file) || (file.has_extension() && !has_extension(file, ".o") &&
                                  !has_extension(file, ".ppu") && !has_extension(file, ".so"));
        if (is_source && file.parent_path() != work_.path())
          built.inputs.push_back((folder_ / file).lexically_normal());
      }
    } catch (const CompileError&) {
      run(compile + Words{"-v0ew"});  // For its errors without the search for files among them.
      throw;
    }
    return built;
  }

 private:
  [[nodiscard]] std::string executable() const { return work_.path() / "program"; }

  /// Returns what the compiler printed.
  std::string run(const Words& command) {
    using Kind = replay::Ending::Kind;
    const Descriptor output(memfd_create("lifeline-compiler", MFD_CLOEXEC), "cannot make a file");
    const replay::Ending ending = run_child({.command = command,
                                             .folder = folder_,
                                             .environment = {"TMPDIR=" + work_.path().string()},
                                             .output = output.number(),
                                             .timeout = std::chrono::minutes(5),
                                             .memory = std::uint64_t{4} << 30U,
                                             .stop = stop_});
    std::string text = replay::read_text_file(output.path());
    if (ending.kind == Kind::exit && ending.code == 0) return text;
    const std::string name = program_.sources.front().filename();
    if (ending.kind == Kind::exit) {
      blame_encoding(text, folders_of(program_));
      throw CompileError(name + " does not compile", std::move(text));
    }
    throw std::runtime_error(
        fmt::format("the compiler crashed on {}, or took over 5 minutes or 4 GB", name));
  }

  const Program& program_;
  std::stop_token stop_;
  Words sources_;
  fs::path folder_ = fs::current_path();
  WorkFolder work_;
};

Language check_sources(const Program& program) {
  const auto language = language_of(program.sources.front());
  for (const fs::path& source : program.sources) {
    if (!language || language_of(source) != language) {
      throw std::runtime_error(
          fmt::format("{}: several files must all be C++ sources, or all Pascal. "
                      "Headers need not be named, and the program's arguments go after --",
                      source.string()));
    }
  }
  refuse_harmful_flags(program.flags);
  if (language == Language::pascal && !program.standard.empty()) {
    throw std::runtime_error("--std is for C++; Pascal's mode is a flag, like --flag=-Mobjfpc");
  }
  return language.value_or(Language::cpp);
}

Words command_for(const Program& program, Language language) {
  const Words compiler{find_compiler(language)};
  const std::string home =
      fs::absolute(program.original.empty() ? program.sources.front() : program.original)
          .parent_path();
  if (language == Language::pascal) {
    const Words neighbours = program.original.empty() ? Words{} : Words{"-Fu" + home, "-Fi" + home};
    return compiler + flags_in_kit("pascal/flags.txt") + Words{"-Fu" + in_kit("pascal").string()} +
           neighbours + program.flags;
  }
  const bool is_number = program.standard.find_first_not_of("0123456789") == std::string::npos;
  const std::string standard =
      (is_number ? "c++" : "") + (program.standard.empty() ? "20" : program.standard);
  // GCC otherwise leaves out the cleanup after a function in whose body it sees nothing that
  // throws.
  const Words cleanup = program.throws_in_members ? Words{"-fnon-call-exceptions"} : Words{};
  // The probe's flags come last: it can follow no optimised program.
  return compiler +
         Words{"-std=" + standard, "-B", in_kit("gcc/"), "-iquote", home, "-I", in_kit("")} +
         program.flags + overriding_flags() + cleanup + flags_in_kit("compile-flags.txt");
}

}  // namespace

Built compile(const Program& program, const std::stop_token& stop) {
  const Language language = check_sources(program);
  Words key;
  for (const fs::path& source : program.sources)
    key = key + Words{fs::absolute(source), read_source(source)};
  const Words command = command_for(program, language);
  key = key + command +
        Words{std::to_string(fs::last_write_time(command.front()).time_since_epoch().count())};
  if (!program.flags.empty()) key.push_back(fs::current_path());
  for (const char* variable : {"CPATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH"}) {
    const char* value = std::getenv(variable);
    key.emplace_back(value != nullptr ? value : "");
  }

  const CacheEntry entry(key);
  if (auto built = entry.find()) return *std::move(built);
  const auto started = fs::file_time_type::clock::now();
  Compilation compilation(program, stop);
  Built built = language == Language::cpp ? compilation.cpp(command) : compilation.pascal(command);
  std::ranges::sort(built.inputs);
  built.inputs.erase(std::ranges::unique(built.inputs).begin(), built.inputs.end());
  built.warnings += encoding_warnings(program, built.inputs);
  return entry.store(std::move(built), started);
}

}  // namespace lifeline::runner
