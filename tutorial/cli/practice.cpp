#include <fmt/format.h>

#include <iostream>

#include "cli/verbs.hpp"
#include "layout/text.hpp"
#include "practice/pages.hpp"
#include "practice/watch.hpp"
#include "runner/toolchain.hpp"
#include "terminal/print.hpp"
#include "terminal/tty.hpp"

namespace lifeline::cli {
namespace {

using practice::Session;
using terminal::kPrintWidth;
using terminal::Line;

void write_page(const terminal::Lines& lines) {
  terminal::print_lines(lines, std::cout, terminal::wants_colour());
}

bool passes_now(Session& session) {
  practice::Assessment assessment = practice::assess(session.exercise(), session.file());
  const bool has_passed = assessment.has_passed();
  session.take(std::move(assessment));
  return has_passed;
}

Outcome check_one(Session& session) {
  const bool has_passed = passes_now(session);
  write_page({practice::heading_of(session)});
  write_page(practice::exercise_page(session, kPrintWidth));
  return has_passed ? Outcome::success : Outcome::findings;
}

/// Goes by the files as they are now. A starter is known to fail, so it is not compiled.
Outcome check_all(Session& session) {
  std::vector<bool> passed;
  for (std::size_t index = 0; index < session.size(); ++index) {
    session.turn_to(index);
    passed.push_back(!session.workbook().is_untouched(index) && passes_now(session));
  }
  const auto next = static_cast<std::size_t>(std::ranges::find(passed, false) - passed.begin());
  write_page(practice::list_page(session.workbook(), passed, next, kPrintWidth).lines);
  write_page({Line(), Line(fmt::format("{} of {} pass.", std::ranges::count(passed, true),
                                       passed.size()))});
  if (next == passed.size()) return Outcome::success;
  write_page({Line()});
  session.turn_to(next);
  check_one(session);
  return Outcome::findings;
}

Outcome serve(const PracticeRequest& request, Session& session) {
  if (!request.exercise.empty()) session.turn_to(session.workbook().find(request.exercise));
  if (request.reset) {
    write_page({practice::heading_of(session), Line(session.reset())});
  } else if (request.hint) {
    session.show_hint();
    write_page({practice::heading_of(session)});
    write_page(practice::hints_page(session, kPrintWidth));
  } else if (request.solution) {
    if (!session.has_passed(session.index()) && !passes_now(session))
      throw std::runtime_error("the solution is for after you have passed; --hint gives a hint");
    write_page(practice::solution_page(session.exercise(), kPrintWidth));
  } else if (terminal::Tty::is_available()) {
    practice::watch_on_screen(session);
  } else {
    return request.exercise.empty() ? check_all(session) : check_one(session);
  }
  return Outcome::success;
}

}  // namespace

Outcome practise(const Request& request) {
  Session session(
      {practice::load_exercises(runner::share_folder() / "exercises"), request.practice.folder},
      course::ProgressStore());
  const Outcome outcome = serve(request.practice, session);
  for (const std::string& message : session.take_messages())
    std::cerr << "lifeline: " << layout::printable(message) << '\n';
  return outcome;
}

}  // namespace lifeline::cli
