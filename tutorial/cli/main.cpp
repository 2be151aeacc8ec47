#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>
#include <limits>
#include <span>

#include "cli/verbs.hpp"
#include "layout/text.hpp"
#include "replay/limits.hpp"

namespace lifeline::cli {
namespace {

using Verb = Outcome (*)(const Request&);

CLI::Validator from_to(int least, int most = std::numeric_limits<int>::max()) {
  return CLI::Range(least, most).description("");
}

CLI::Option* add_sources(CLI::App& command, Request& request) {
  return command
      .add_option("SOURCE", request.sources,
                  "LESSON, LESSON/SCENE, a C++ or Pascal program, or a .jsonl trace")
      ->type_name("");
}

void add_lessons(CLI::App& command, Request& request) {
  command
      .add_option("--lessons", request.lessons,
                  "Use the lessons in this folder, or the one that it is")
      ->type_name("DIR");
}

void add_run_options(CLI::App& command, Request& request) {
  runner::Program& program = request.wishes.program;
  runner::RunOptions& options = request.wishes.options;
  add_lessons(command, request);
  command.add_option("--dialect", request.dialects, "Whose rules apply when construction fails")
      ->check(CLI::IsMember({"delphi", "fpc"}).description(""))
      ->allow_extra_args(false)
      ->delimiter(',')
      ->type_name("delphi|fpc");
  command.add_option("--std", program.standard, "The C++ standard (c++20)")->type_name("NAME");
  command
      .add_option("--flag", program.flags,
                  "One more argument for the compiler, like --flag=-DDEBUG")
      ->allow_extra_args(false)
      ->type_name("FLAG");
  command.add_option("--stdin", options.input, "What the program reads")->type_name("FILE");
  const auto set_timeout = [&options](double seconds) {
    if (!(seconds > 0)) throw CLI::ValidationError("--timeout", "give a number of seconds above 0");
    options.timeout = runner::Seconds(seconds);
  };
  command
      .add_option_function<double>(
          "--timeout", set_timeout,
          "Stop the program after this long (10; up to 40 for a long trace)")
      ->type_name("SECONDS");
  command.add_option("--max-memory", options.megabytes, "Stop it when it uses more (1024)")
      ->check(from_to(1))
      ->type_name("MB");
  command.add_option("--max-events", options.events, "Stop it after this many (4000000)")
      ->check(from_to(1, replay::kMostEvents))
      ->type_name("N");
  command.add_option("--throw-at", options.throw_at, "Inject an exception at this throw point")
      ->check(from_to(1))
      ->type_name("N");
  command.add_flag("--throw-in-members", program.throws_in_members,
                   "Make your C++ constructors and assignments throw points too");
  command.footer(
      "What follows -- is passed to the program. A program or a lesson runs code; a trace never "
      "does.");
}

void add_theme(CLI::App& command, Request& request, const char* help) {
  command.add_option("--theme", request.theme, help)
      ->check(CLI::IsMember({"dark", "light"}).description(""))
      ->type_name("dark|light");
}

void add_window_options(CLI::App& command, Request& request) {
  const auto set_size = [&request](const std::pair<int, int>& size) {
    std::tie(request.width, request.height) = size;
  };
  command
      .add_option_function<std::pair<int, int>>("--size", set_size, "The window's size in pixels")
      ->delimiter('x')
      ->check(from_to(480, 8192))
      ->type_name("WxH");
  command.add_option("--screenshot", request.screenshot, "Save a picture of the window, and exit")
      ->type_name("FILE.png");
  command.add_flag("--present", request.presents,
                   "For a room: full screen, large type, answers on demand");
  add_theme(command, request, "The window's colours");
}

void add_practice_options(CLI::App& command, PracticeRequest& request) {
  command.add_option("DIR", request.folder, "Where your copies are kept (lifeline-practice)")
      ->type_name("");
  CLI::Option* exercise =
      command.add_option("--exercise", request.exercise, "This one, by its number or its name")
          ->type_name("NAME");
  CLI::Option* hint = command.add_flag("--hint", request.hint, "Print one more hint, and exit");
  CLI::Option* reset =
      command.add_flag("--reset", request.reset, "Keep your version aside, and start it again")
          ->needs(exercise)
          ->excludes(hint);
  command.add_flag("--solution", request.solution, "Print the solution of one that you passed")
      ->needs(exercise)
      ->excludes(hint, reset);
}

/// Parsing leaves the chosen verb in `verb`, and its arguments in `request`.
void describe(CLI::App& app, Request& request, Verb& verb) {
  const auto add = [&](const char* name, Verb function, const char* help) -> CLI::App& {
    return *app.add_subcommand(name, help)->callback([&verb, function] { verb = function; });
  };
  app.set_version_flag("--version", "lifeline " LIFELINE_VERSION);
  app.require_subcommand(0, 1);
  CLI::App& viewing =
      add("view", view, "Replay a lesson, a program or a trace in a window (the default)");
  CLI::App& stepping = add("step", step, "Step forward and back in the terminal");
  CLI::App& printing = add("print", print, "Print a trace as a tree");
  CLI::App& checking = add("check", check, "Find a program's lifetime bugs, or validate a lesson");
  CLI::App& diffing = add("diff", diff, "Put two traces side by side");
  add_practice_options(add("practice", practise, "Mend small broken programs"), request.practice);
  CLI::App& listing = add("list", list, "List the lessons and their scenes");
  CLI::App& exporting =
      add("export", export_trace, "Save a handout, a picture, a diagram or a trace");

  for (CLI::App* command : {&viewing, &stepping}) {
    add_sources(*command, request);
    command->add_flag("--quiz", request.quiz, "Ask what happens next at the telling steps");
    command->add_option("--at", request.at, "Start at this step")
        ->check(from_to(1))
        ->type_name("N");
  }
  add_window_options(viewing, request);
  add_window_options(app, request);
  for (CLI::App* command : {&viewing, &stepping, &printing}) {
    command->add_option("--view", request.view, "Show this picture: bytes, memory, owners or chart")
        ->type_name("NAME");
  }
  printing.add_option("--at", request.at, "The step that the picture is of (the last)")
      ->check(from_to(1))
      ->needs("--view")
      ->type_name("N");
  add_sources(printing, request)->required();
  add_sources(checking, request)->required();
  checking.add_flag("--sweep", request.sweep, "Also throw at every throw point in turn");
  checking.add_flag("--json", request.json, "As JSON");
  add_sources(diffing, request)->required()->expected(2);
  add_sources(exporting, request);
  exporting.add_flag("--course", request.course, "All the lessons in one handout, with no SOURCE");
  add_theme(exporting, request, "The colours of a picture, or those that a handout opens with");
  exporting
      .add_option("-o,--output", request.output,
                  "FILE.html, .svg, .mmd (Mermaid), .json (Perfetto) or .jsonl")
      ->required()
      ->type_name("FILE");
  add("new", new_lesson, "Start a lesson of your own")
      .add_option("DIR", request.sources, "A new folder, whose name becomes the lesson's id")
      ->required()
      ->expected(1)
      ->type_name("");
  CLI::App& progressing = add("progress", progress, "Show how far you are, or start over");
  progressing.add_flag("--reset", request.reset, "Forget your place, answers and exercises");
  add_lessons(progressing, request);
  listing.add_flag("--json", request.json, "As JSON");
  add_lessons(listing, request);
  for (CLI::App* command : {&app, &viewing, &stepping, &printing, &checking, &diffing, &exporting})
    add_run_options(*command, request);
}

/// For the man page and the completion. A line is KIND|VERB|NAMES|VALUE|HELP.
void print_syntax(const CLI::App& command, const std::string& verb) {
  std::cout << "verb|" << verb << "|||" << command.get_description() << '\n';
  for (const CLI::Option* option : command.get_options()) {
    if (option->get_group().empty()) continue;
    std::string value = option->get_items_expected_max() > 0 ? option->get_type_name() : "";
    std::ranges::replace(value, '|', ',');
    std::cout << (option->get_required() ? "required|" : "optional|") << verb << '|'
              << option->get_name(false, true) << '|' << value << '|' << option->get_description()
              << '\n';
  }
  for (const CLI::App* below : command.get_subcommands({})) print_syntax(*below, below->get_name());
}

Outcome complain(std::string_view cause) {
  std::cerr << "lifeline: " << layout::printable(cause) << '\n';
  return Outcome::bad_input;
}

Outcome run(std::span<char*> arguments) {
  Request request;
  const auto ours_end = std::ranges::find(arguments, std::string_view("--"));
  if (ours_end != arguments.end())
    request.wishes.options.arguments.assign(ours_end + 1, arguments.end());
  Verb verb = view_as_best_we_can;
  CLI::App app("Lifeline shows when objects are born and when they die.", "lifeline");
  describe(app, request, verb);
  const auto print_it = [&app] {
    print_syntax(app, "");
    throw CLI::Success();
  };
  app.add_flag_callback("--syntax", print_it)->group("");
  try {
    app.parse(static_cast<int>(ours_end - arguments.begin()), arguments.data());
    const Outcome outcome = verb(verb == new_lesson ? request : with_lesson_path(request));
    return std::cout.flush() ? outcome : complain("cannot write to standard output");
  } catch (const CLI::Success& help) {
    app.exit(help);
    return Outcome::success;
  } catch (const CLI::ParseError& error) {
    complain(error.what());
    return complain(
        "`lifeline --help` lists the commands: view, step, print, check, diff, practice, list, "
        "export, new, progress.");
  } catch (const runner::CompileError& error) {
    pass_on(error.output);
    return complain(error.what());
  } catch (const course::LessonError& error) {
    for (const std::string& mistake : error.mistakes()) complain(mistake);
    return Outcome::bad_input;
  } catch (const std::exception& error) {
    return complain(error.what());
  }
}

}  // namespace
}  // namespace lifeline::cli

int main(int count, char** arguments) {
  return static_cast<int>(lifeline::cli::run({arguments, static_cast<std::size_t>(count)}));
}
