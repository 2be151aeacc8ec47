#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "course/show.hpp"

namespace lifeline::course {

/// What to put before the learner at one step. The pointers last as long as the player.
struct Guidance {
  const PlacedNote* note = nullptr;  ///< May be from an earlier step.
  const PlacedQuestion* question = nullptr;
  bool is_open = false;                    ///< The question waits for an answer.
  std::optional<std::size_t> chosen = {};  ///< Empty for one that is open or was skipped.
  bool shows_answer = false;
};

/// A learner's place in a show. It never passes a question that is neither answered nor skipped.
class Player {
 public:
  /// One for each question of the lesson; empty where there is no answer.
  using Choices = std::vector<std::optional<std::size_t>>;

  explicit Player(Show show);

  [[nodiscard]] const Show& show() const { return show_; }
  [[nodiscard]] const replay::Trace& trace() const { return show_.recording.trace; }
  [[nodiscard]] StepNumber position() const { return position_; }
  [[nodiscard]] bool at_end() const { return position_ == trace().last(); }

  /// The last step that a view may show anything of.
  [[nodiscard]] StepNumber horizon() const;
  [[nodiscard]] bool future_is_hidden() const { return given().size() < questions().size(); }
  [[nodiscard]] bool is_asking() const { return future_is_hidden() && position_ == horizon(); }

  /// Each of these stops at the first step and at the horizon.
  void go_to(StepNumber step);
  void forward() { go_to(position_ + 1); }
  void back() { go_to(position_ - 1); }

  /// Like `forward`, but past everything inside a span that starts here.
  void over();

  /// To the next step on that line, starting again from the first if there is none ahead.
  /// Returns false if there is none at all.
  bool go_to_line(replay::Place place);

  /// Skips the questions in the way.
  void jump_to(StepNumber step);

  /// These do nothing unless `is_asking()`, or for a choice that the question lacks.
  void answer(std::size_t choice);
  void skip();

  /// Shows the answer to the question in the guidance, and closes it with no prediction.
  void reveal();

  /// Takes the answers of an earlier sitting. Those questions are not asked again.
  void recall(Choices choices);

  /// The learner's own, even while presenting.
  [[nodiscard]] Choices choices() const;

  /// Whether the last step has been reached.
  [[nodiscard]] bool has_finished() const { return (reached_end_ || at_end()) && show_.has_run(); }

  /// A presenter starts with every question open, and sees no answer without asking for it. The
  /// learner's own answers and place wait, and come back afterwards.
  void set_presenting(bool on);

  /// Back to the first step, with every question open again.
  void restart();

  /// The same, and it no longer counts as finished.
  void start_over();

  /// A quiz puts questions of its own, from here on, in place of the lesson's notes and questions.
  /// Each of the two keeps its answers.
  void set_quiz(bool on);
  [[nodiscard]] const std::vector<PlacedQuestion>& questions() const {
    return is_quiz_ ? quiz_ : show_.script.questions;
  }

  [[nodiscard]] Guidance guidance() const;

  /// The skipped questions that this step answers, besides the one in the guidance.
  [[nodiscard]] std::vector<Guidance> answered_here() const;

  /// None while the future is hidden, since a finding tells how things end.
  [[nodiscard]] std::span<const layout::Finding> findings() const;

  /// To the next finding, starting again from the first after the last.
  void go_to_finding();

  /// The number of the first throw point from here on; zero if there is none. After an injected
  /// throw there is none, because the numbers are those of a run without one.
  [[nodiscard]] std::size_t next_throw_point() const;

  /// "Step 7 of 23", or "Step 7" while the future is hidden. A quiz puts its score in front.
  [[nodiscard]] std::string progress() const;

  /// "2 of 3 predictions right"; empty if none was made.
  [[nodiscard]] std::string score() const;

 private:
  [[nodiscard]] Choices& given() { return is_quiz_ ? quiz_answers_ : answers_; }
  [[nodiscard]] const Choices& given() const { return is_quiz_ ? quiz_answers_ : answers_; }
  [[nodiscard]] std::pair<int, int> tally() const;  // Right answers, and all answers.

  /// What is put aside while presenting.
  struct Own {
    Choices answers;
    Choices recalled;
    StepNumber position;
    bool reached_end;
  };

  [[nodiscard]] Guidance guidance_for(const PlacedQuestion& question) const;
  void close(std::optional<std::size_t> choice);
  void take_recalled();

  Show show_;
  Choices recalled_;
  std::set<const PlacedQuestion*> revealed_;
  std::optional<Own> own_;
  bool reached_end_ = false;
  StepNumber position_ = 1;
  Choices answers_;  // To the first so many questions.
  bool is_quiz_ = false;
  std::vector<PlacedQuestion> quiz_;
  Choices quiz_answers_;
};

}  // namespace lifeline::course
