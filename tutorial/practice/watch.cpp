#include "practice/watch.hpp"

#include <fmt/format.h>
#include <sys/eventfd.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>

#include "practice/pages.hpp"
#include "runner/watcher.hpp"
#include "terminal/keys.hpp"
#include "terminal/screen.hpp"
#include "terminal/step.hpp"

namespace lifeline::practice {
namespace {

using terminal::Action;
using terminal::Line;
using terminal::Lines;
using terminal::Style;
using terminal::Tty;

/// Assesses on a thread of its own, so that the keys still work while the compiler does.
class Examiner {
 public:
  explicit Examiner(int alarm) : alarm_(alarm) {}

  /// Drops the one that is under way.
  void start(const Exercise& exercise, const std::filesystem::path& file) {
    thread_ = {};
    result_.reset();
    is_busy_ = true;
    thread_ = std::jthread([this, &exercise, file](const std::stop_token& stop) {
      try {
        Assessment assessment = assess(exercise, file, stop);
        const std::scoped_lock lock(mutex_);
        result_ = std::move(assessment);
        eventfd_write(alarm_, 1);
      } catch (const runner::Cancelled&) {  // NOLINT(bugprone-empty-catch): nobody waits for it.
      }
    });
  }

  std::optional<Assessment> take() {
    const std::scoped_lock lock(mutex_);
    if (result_) is_busy_ = false;
    return std::exchange(result_, std::nullopt);
  }

  [[nodiscard]] bool is_busy() const { return is_busy_; }

 private:
  int alarm_;
  bool is_busy_ = false;
  std::mutex mutex_;
  std::optional<Assessment> result_;
  std::jthread thread_;
};

class Watch {
 public:
  explicit Watch(Session& session) : session_(session) {
    for (const auto& file : session.workbook().files()) texts_.push_back(text_or_nothing(file));
  }

  void run() {
    tty_.emplace();  // Before any thread, which must not take its signals.
    check();
    while (tty_) {
      tty_->draw(compose(Tty::size()));
      const std::optional<std::string> bytes = Tty::read(alarm_.number());
      if (!bytes) return;
      catch_up();
      for (std::string_view rest = *bytes; !rest.empty() && tty_;) {
        const char letter = rest.front();
        press(letter, terminal::take_key(rest).action);
      }
    }
  }

 private:
  enum class Page : std::uint8_t { exercise, hints, solution, list };

  void show(Page page) {
    page_ = page;
    scroll_ = 0;
  }

  void check() {
    // Afresh each time, since a reset or an editor may have put a file in place of a link.
    watcher_.emplace(session_.workbook().files(), [this] {
      has_saved_ = true;
      eventfd_write(alarm_.number(), 1);
    });
    texts_[session_.index()] = text_or_nothing(session_.file());
    examiner_.start(session_.exercise(), session_.file());
    show(Page::exercise);
  }

  void turn_to(std::size_t index) {
    session_.turn_to(index);
    check();
  }

  /// The exercise that was saved is the one that the learner is working on.
  void follow_save() {
    std::optional<std::size_t> saved;
    for (std::size_t index = 0; index < texts_.size(); ++index) {
      const std::string text = text_or_nothing(session_.workbook().files()[index]);
      if (std::exchange(texts_[index], text) != text && saved != session_.index()) saved = index;
    }
    if (!saved) return;
    notice_.clear();
    is_confirming_ = false;
    turn_to(*saved);
  }

  void catch_up() {
    eventfd_t ignored = 0;
    eventfd_read(alarm_.number(), &ignored);
    if (has_saved_.exchange(false)) follow_save();
    if (std::optional<Assessment> result = examiner_.take()) session_.take(*std::move(result));
  }

  /// `action` is what the key means to `step`, which tells the arrows apart.
  void press(char letter, Action action) {
    notice_.clear();
    messages_.clear();
    if (std::exchange(is_confirming_, false)) {
      if (letter == 'y') reset();
    } else if (action == Action::quit) {
      tty_.reset();
    } else if (action == Action::scroll_up || action == Action::scroll_down) {
      move_by(action == Action::scroll_up ? -1 : 1);
    } else if (letter == '\x1b' &&
               (action == Action::next_scene || action == Action::previous_scene)) {
      move_by(action == Action::next_scene ? kPageRows : -kPageRows);
    } else if (page_ == Page::list && (letter == '\n' || letter == '\r')) {
      turn_to(selected_);
    } else if (letter == 'h') {
      hint();
    } else if (page_ != Page::exercise && letter != 'n' && letter != 'p' && letter != 't') {
      show(Page::exercise);
    } else if (letter == '\x1b' && (action == Action::forward || action == Action::back)) {
      command(action == Action::forward ? 'n' : 'p');
    } else {
      command(letter);
    }
  }

  void command(char letter) {
    const std::size_t index = session_.index();
    if (letter == 'n') turn_to((index + 1) % session_.size());
    if (letter == 'p') turn_to((index + session_.size() - 1) % session_.size());
    if (letter == 'c') check();
    if (letter == 't') step_through();
    if (letter == 'r') is_confirming_ = true;
    if (letter == 'l') show(Page::list);
    if (letter == 's' && session_.has_passed(index)) show(Page::solution);
    if (letter == 's' && page_ != Page::solution)
      notice_ = "The solution is for after you have passed. Press h for a hint.";
    selected_ = session_.index();
  }

  void move_by(std::ptrdiff_t rows) {
    std::size_t& place = page_ == Page::list ? selected_ : scroll_;
    place = static_cast<std::size_t>(std::max<std::ptrdiff_t>(std::ptrdiff_t(place) + rows, 0));
    selected_ = std::min(selected_, session_.size() - 1);
  }

  /// Coming back to the hints gives no more away.
  void hint() {
    const bool wants_more = page_ == Page::hints || session_.hints_shown() == 0;
    if (wants_more && !session_.show_hint()) notice_ = "That was the last hint.";
    page_ = Page::hints;
    scroll_ = kToTheEnd;
  }

  void reset() {
    try {
      notice_ = session_.reset();
    } catch (const std::runtime_error& error) {
      messages_.emplace_back(error.what());
    }
    check();
  }

  void step_through() {
    const std::optional<Assessment>& assessment = session_.assessment();
    if (!assessment || !assessment->show || !assessment->has_run()) {
      notice_ = "There is no trace until the program has run.";
      return;
    }
    const course::Show& show = *assessment->show;
    course::Tour tour({}, {});
    tour.present(std::nullopt, {.name = show.name,
                                .title = "(q goes back) " + show.title,
                                .text = show.text,
                                .recording = {show.recording.text, show.recording.trace.copy()},
                                .recipe = show.recipe.throwing_at(show.recipe.options.throw_at),
                                .findings = show.findings});
    tour.player().go_to(assessment->first_trouble());
    tty_.reset();
    try {
      terminal::step_on_screen(tour);
    } catch (const std::runtime_error& error) {  // A comparison compiles the file as it is now.
      messages_.emplace_back(error.what());
    }
    tty_.emplace();
  }

  Lines body(terminal::Size size) {
    const std::size_t width = std::min(size.columns, kLongestLine);
    switch (page_) {
      case Page::exercise: return exercise_page(session_, width);
      case Page::hints: return hints_page(session_, width);
      case Page::solution: return solution_page(session_.exercise(), width);
      case Page::list: break;
    }
    std::vector<bool> passed(session_.size());
    for (std::size_t i = 0; i < passed.size(); ++i) passed[i] = session_.has_passed(i);
    Listing listing = list_page(session_.workbook(), passed, selected_, width);
    const std::size_t row = listing.rows[selected_];
    scroll_ = std::clamp(scroll_, row + 2 - std::min(row + 2, size.rows), row - 1);
    return std::move(listing.lines);
  }

  [[nodiscard]] Line bottom_line() const {
    if (is_confirming_)
      return Line("Start again from the starter? Your version is kept.  y yes  n no",
                  Style::yellow);
    if (!notice_.empty()) return Line(notice_, Style::yellow);
    switch (page_) {
      case Page::hints: return Line("h next hint   ↑ ↓ scroll   Esc back   q quit", Style::faded);
      case Page::solution: return Line("↑ ↓ scroll   n next   Esc back   q quit", Style::faded);
      case Page::list: return Line("↑ ↓ choose   Enter open   Esc back   q quit", Style::faded);
      case Page::exercise: break;
    }
    if (session_.has_passed(session_.index()))
      return Line("n next  s solution  t trace  p previous  l list  r reset  c check  q quit",
                  Style::green);
    return Line("t trace  h hint  n next  p previous  l list  r reset  c check  q quit",
                Style::faded);
  }

  Lines compose(terminal::Size size) {
    if (std::optional<Lines> plea = terminal::plea_for_room(size)) return *std::move(plea);
    const Line state =
        examiner_.is_busy()
            ? Line("Checking…", Style::yellow)
            : Line(fmt::format("{} of {} passed", session_.passed(), session_.size()));
    const std::size_t title_width = size.columns - state.width();
    Lines lines{heading_of(session_).shortened(title_width - 2).pad_to(title_width).add(state),
                terminal::rule(size.columns)};
    std::ranges::move(session_.take_messages(), std::back_inserter(messages_));
    for (const std::string& message : messages_)
      terminal::append(lines, Line(message, Style::yellow).wrapped(size.columns));
    lines.resize(std::min(lines.size(), size.rows / 2));
    const std::size_t rows = size.rows - lines.size() - 1;
    terminal::append(lines, terminal::scrolled(body({size.columns, rows}), rows, scroll_));
    lines.push_back(bottom_line());
    for (Line& line : lines) line = line.shortened(size.columns);
    return lines;
  }

  static constexpr std::ptrdiff_t kPageRows = 10;
  static constexpr std::size_t kLongestLine = 100;
  static constexpr std::size_t kToTheEnd = 10'000;

  Session& session_;
  Page page_ = Page::exercise;
  std::size_t scroll_ = 0;
  std::size_t selected_ = 0;  // In the list.
  bool is_confirming_ = false;
  std::string notice_;                 // In place of the keys, until the next one.
  std::vector<std::string> messages_;  // The same, but above the page, where they have room.
  std::vector<std::string> texts_;     // Of the files, when they were last looked at.

  std::optional<Tty> tty_;  // Empty once the learner has quit.
  runner::Descriptor alarm_{eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), "cannot wait for saves"};
  std::atomic<bool> has_saved_ = false;
  std::optional<runner::Watcher> watcher_;
  Examiner examiner_{alarm_.number()};
};

}  // namespace

void watch_on_screen(Session& session) { Watch(session).run(); }

}  // namespace lifeline::practice
