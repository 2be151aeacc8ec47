#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <stdexcept>

#include "cli/shell_word.hpp"
#include "cli/verbs.hpp"
#include "course/sweep.hpp"
#include "course/validation.hpp"
#include "export/json.hpp"
#include "layout/caption.hpp"
#include "layout/text.hpp"
#include "layout/unchecked.hpp"

namespace lifeline::cli {
namespace {

using course::Report;
using exporting::Json;

std::string replay_command(const Request& request, std::size_t point) {
  const auto& [program, options] = request.wishes;
  std::vector<std::string> words = request.sources;
  const auto add = [&words](const std::string& name, const std::string& value) {
    if (!value.empty()) words.push_back(name + "=" + value);
  };
  add("--lessons", request.lessons);
  add("--std", program.standard);
  for (const std::string& dialect : request.dialects) add("--dialect", dialect);
  for (const std::string& flag : program.flags) add("--flag", flag);
  add("--stdin", options.input);
  if (program.throws_in_members) words.emplace_back("--throw-in-members");
  words.insert(words.end(), {"--throw-at", std::to_string(point)});
  if (!options.arguments.empty()) words.emplace_back("--");
  words.insert(words.end(), options.arguments.begin(), options.arguments.end());
  std::string command = "lifeline print";
  for (const std::string& word : words) command += " " + shell_word(word);
  return command;
}

std::string location(const std::string& file, std::uint32_t line) {
  return line != 0 ? fmt::format("{}:{}", file, line) : file;
}

/// Gathers the findings, as a compiler would write them or as JSON.
class Verdict {
 public:
  explicit Verdict(bool as_json) : as_json_(as_json) {}
  void add(const Report& report, std::size_t throw_at) {
    const layout::Finding& finding = report.finding;
    is_clean_ = false;
    if (!as_json_) {
      const std::string where = location(report.file, finding.place.line);
      say(fmt::format("{}: error: {}: {}", where, finding.kind, finding.message));
      for (const std::string& part : finding.parts) say("    " + part);
      return;
    }
    objects_.push_back(
        Json::object({{"kind", finding.kind},
                      {"type", finding.type},
                      {"file", report.file},
                      {"line", finding.place.line},
                      {"step", finding.step},
                      {"message", finding.message},
                      {"parts", Json::array({finding.parts.begin(), finding.parts.end()})},
                      {"count", finding.count},
                      {"throw_at", throw_at != 0 ? Json(throw_at) : nullptr}}));
  }

  /// Says how the run itself went: what was not checked, and whether the program failed.
  void add_run(const course::Show& show) {
    const replay::Trace& trace = show.recording.trace;
    for (const std::string& gap : show.unchecked) {
      unchecked_.emplace_back(gap);
      say(fmt::format("{}: note: {}", show.name, gap));
    }
    if (trace.ending.kind == replay::Ending::Kind::exit && trace.ending.code >= 0) {
      status_ = trace.ending.code;
      if (trace.ending.code != 0)
        say(fmt::format("{}: note: The program exited with the failure status {}.", show.name,
                        trace.ending.code));
    }
    is_inconclusive_ =
        show.recipe.is_program() && (layout::is_cut_short(trace) || trace.is_unprobed);
    if (!is_clean_) return;
    if (layout::is_cut_short(trace)) {
      say(show.name + ": no findings up to where the trace stops.");
    } else {
      say(show.name + (show.unchecked.empty() ? ": no findings in this run."
                                              : ": no findings in what was checked."));
    }
  }

  void say(const std::string& line) { text_ += line + "\n"; }

  [[nodiscard]] Outcome deliver() const {
    const Json json = Json::object({{"findings", Json::rows(objects_)},
                                    {"unchecked", Json::array(unchecked_)},
                                    {"status", status_}});
    std::cout << (as_json_ ? json.text() + "\n" : text_);
    if (!is_clean_) return Outcome::findings;
    return is_inconclusive_ ? Outcome::inconclusive : Outcome::success;
  }

 private:
  bool as_json_;
  bool is_clean_ = true;
  bool is_inconclusive_ = false;  // Our own run was cut short, or had no probe.
  std::string text_;
  std::vector<Json> objects_;
  std::vector<Json> unchecked_;
  Json status_ = nullptr;
};

void add_sweep(Verdict& verdict, const Request& request, const course::Show& show) {
  if (!show.recipe.is_program())
    throw std::runtime_error("--sweep runs a program again, so it cannot start from a trace");
  course::Sweep sweep(show.recipe.options.throw_at == 0
                          ? course::Sweep(show)
                          : course::Sweep(course::stage_file(show.recipe.throwing_at(0))));
  const std::size_t total = sweep.trials().size();
  const bool is_terminal = isatty(STDERR_FILENO) != 0;
  sweep.run({}, [&](std::size_t done) {
    if (!is_terminal && done % 100 != 0) return;
    std::cerr << fmt::format("{}Tried {} of {} throw points{}", is_terminal ? "\r" : "", done,
                             total, is_terminal && done < total ? "" : "\n");
  });
  for (const course::Trial& trial : sweep.trials()) {
    if (trial.reports.empty()) continue;
    for (const Report& report : trial.reports) verdict.add(report, trial.point);
    verdict.say(fmt::format("{}: note: that is after a throw at point {}, {}. See it with: {}",
                            location(trial.file, trial.line), trial.point, trial.what,
                            replay_command(request, trial.point)));
  }
  verdict.say(fmt::format("{}: {}.", show.name, sweep.summary()));
}

Outcome check_lesson(const Request& request, const std::filesystem::path& folder) {
  const auto [lesson, mistakes] = course::validate_lesson(folder);
  for (const std::string& mistake : mistakes) std::cerr << layout::printable(mistake) << '\n';
  if (!mistakes.empty()) return Outcome::bad_input;
  Verdict verdict(request.json);
  verdict.say(fmt::format(
      "{}: all {} scenes do what the lesson says. For a scene's findings, name it: {}/{}",
      lesson.id, lesson.scenes.size(), lesson.id, lesson.scenes.front().id));
  course::Tour tour({lesson}, wishes_of(request));
  for (std::size_t i = 0; request.sweep && i < lesson.scenes.size(); ++i) {
    Request scene = request;
    scene.sources = {lesson.id + "/" + lesson.scenes[i].id};
    tour.open(course::Bookmark{0, i});
    add_sweep(verdict, scene, tour.player().show());
  }
  return verdict.deliver();
}

}  // namespace

Outcome check(const Request& request) {
  if (request.sweep && request.wishes.options.throw_at != 0)
    throw std::runtime_error("--sweep tries every point, so it takes no --throw-at");
  if (const auto lesson = lesson_named(request); lesson && request.wishes.options.throw_at == 0)
    return check_lesson(request, *lesson);

  std::optional<runner::WorkFolder> folder;
  const course::Tour tour = start_tour(request.sweep ? with_input_kept(request, folder.emplace())
                                                     : with_our_input(request));
  const course::Show& show = show_that_ran(tour);
  Verdict verdict(request.json);
  // In the text, leaks come last: their step is where the object was made, but a later misuse may
  // be the cause. JSON has the order of the steps.
  const std::vector<Report> reports = course::reports_of(show);
  for (const bool is_second_round : {false, true}) {
    for (const Report& report : reports) {
      const bool is_leak = report.finding.kind == "leak" || report.finding.kind == "cycle";
      if ((is_leak && !request.json) == is_second_round)
        verdict.add(report, show.recipe.options.throw_at);
    }
  }
  const replay::Trace& trace = show.recording.trace;
  for (const std::string_view note : trace.notes) {
    if (std::ranges::count(trace.unchecked_notes, note) == 0)
      std::cerr << "lifeline: " << layout::printable(note) << '\n';
  }
  if (layout::is_cut_short(trace) &&
      (show.findings.empty() || show.findings.back().kind != "timeout"))
    std::cerr << "lifeline: " << layout::caption(trace, trace.last()) << '\n';
  verdict.add_run(show);
  if (request.sweep) add_sweep(verdict, request, show);
  return verdict.deliver();
}

}  // namespace lifeline::cli
