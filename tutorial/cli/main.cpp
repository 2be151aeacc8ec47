#include <CLI/CLI.hpp>
#include <iostream>
#include <limits>

#include "cli/verbs.hpp"
#include "layout/text.hpp"

namespace lifeline::cli {
namespace {

constexpr int kBadInput = 2;

using Verb = void (*)(const Request&);

void add_source(CLI::App& command, Request& request, bool required) {
  command.add_option("SOURCE", request.source, "LESSON, LESSON/SCENE or a .jsonl trace")
      ->required(required)
      ->type_name("");
}

void add_at(CLI::App& command, Request& request) {
  command.add_option("--at", request.at, "Start at this step")
      ->check(CLI::Range(1, std::numeric_limits<int>::max()).description(""))
      ->type_name("N");
}

void add_run_options(CLI::App& app, Request& request) {
  app.add_option("--dialect", request.run.dialect, "Whose rules apply when construction fails")
      ->check(CLI::IsMember({"delphi", "fpc"}).description(""))
      ->type_name("delphi|fpc");
  const auto set_timeout = [&request](double seconds) {
    if (!(seconds > 0)) throw CLI::ValidationError("--timeout", "give a number of seconds above 0");
    request.run.timeout = runner::Seconds(seconds);
  };
  app.add_option_function<double>("--timeout", set_timeout, "Stop a scene after this long (10)")
      ->type_name("SECONDS");
}

void add_size(CLI::App& command, Request& request) {
  const auto set_size = [&request](const std::pair<int, int>& size) {
    std::tie(request.width, request.height) = size;
  };
  command
      .add_option_function<std::pair<int, int>>("--size", set_size, "The window's size in pixels")
      ->delimiter('x')
      ->check(CLI::Range(480, 8192).description(""))
      ->type_name("WxH");
}

/// Parsing leaves the chosen verb in `verb`, and its arguments in `request`.
void describe(CLI::App& app, Request& request, Verb& verb) {
  const auto add = [&](const char* name, Verb function, const char* help) -> CLI::App& {
    return *app.add_subcommand(name, help)->callback([&verb, function] { verb = function; });
  };
  app.set_version_flag("--version", "lifeline " LIFELINE_VERSION);
  app.require_subcommand(0, 1);
  add_run_options(app, request);

  CLI::App& viewing = add("view", view, "Replay a lesson or a trace in a window (the default)");
  CLI::App& stepping = add("step", step, "Step forward and back in the terminal");
  CLI::App& printing = add("print", print, "Print a trace as a tree");
  CLI::App& listing = add("list", list, "List the lessons and their scenes");
  CLI::App& exporting = add("export", export_trace, "Save a trace to a file");
  for (CLI::App* command : {&viewing, &stepping, &printing, &exporting}) {
    const bool has_steps = command == &viewing || command == &stepping;
    add_source(*command, request, !has_steps);
    if (has_steps) add_at(*command, request);
    add_run_options(*command, request);
  }
  add_size(viewing, request);
  viewing.add_option("--screenshot", request.screenshot, "Save a picture of the window, and exit")
      ->type_name("FILE.png");
  listing.add_flag("--json", request.json, "As JSON");
  exporting.add_option("-o,--output", request.output, "Where to save it")
      ->required()
      ->type_name("FILE.jsonl");
}

int complain(std::string_view cause) {
  std::cerr << "lifeline: " << layout::printable(cause) << '\n';
  return kBadInput;
}

int run(int count, char** arguments) {
  Request request;
  Verb verb = view_as_best_we_can;
  CLI::App app("Lifeline shows when objects are born and when they die.", "lifeline");
  describe(app, request, verb);
  try {
    app.parse(count, arguments);
    verb(request);
  } catch (const CLI::Success& help) {
    return app.exit(help);
  } catch (const CLI::ParseError& error) {
    complain(error.what());
    return complain("`lifeline --help` lists the commands: view, step, print, list and export.");
  } catch (const std::exception& error) {
    return complain(error.what());
  }
  return std::cout.flush() ? 0 : complain("cannot write to standard output");
}

}  // namespace
}  // namespace lifeline::cli

int main(int count, char** arguments) { return lifeline::cli::run(count, arguments); }
