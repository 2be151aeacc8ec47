#include "course/player.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "course/quiz.hpp"

namespace lifeline::course {
namespace {

template <class Placed>
const Placed* latest(const std::vector<Placed>& list, StepNumber step) {
  const auto after = std::ranges::upper_bound(list, step, {}, &Placed::step);
  return after == list.begin() ? nullptr : &*std::prev(after);
}

}  // namespace

Player::Player(Show show) : show_(std::move(show)) {}

StepNumber Player::horizon() const {
  return future_is_hidden() ? questions()[given().size()].step : trace().last();
}

void Player::go_to(StepNumber step) {
  position_ = std::clamp<StepNumber>(step, 1, horizon());
  reached_end_ = reached_end_ || at_end();
}

void Player::over() {
  const replay::Step& step = trace().step(position_);
  go_to((step.kind == replay::StepKind::enter ? trace().spans[step.span].last : position_) + 1);
}

bool Player::go_to_line(replay::Place place) {
  for (StepNumber ahead = 0; ahead < horizon(); ++ahead) {
    const StepNumber number = (position_ + ahead) % horizon() + 1;
    const replay::Step& step = trace().step(number);
    const bool starts = step.kind == replay::StepKind::enter;
    if (step.place == place || (starts && trace().spans[step.span].site == place)) {
      go_to(number);
      return true;
    }
  }
  return false;
}

void Player::jump_to(StepNumber step) {
  while (future_is_hidden() && horizon() < step) close({});
  go_to(step);
}

void Player::answer(std::size_t choice) {
  if (is_asking() && choice < questions()[given().size()].choices.size()) {
    close(choice);
  }
}

void Player::skip() {
  if (is_asking()) close({});
}

void Player::reveal() {
  const PlacedQuestion* question = guidance().question;
  if (question != nullptr) revealed_.insert(question);
  skip();
}

void Player::close(std::optional<std::size_t> choice) {
  given().push_back(choice);
  take_recalled();
}

void Player::take_recalled() {
  while (answers_.size() < recalled_.size() && recalled_[answers_.size()])
    answers_.push_back(recalled_[answers_.size()]);
}

void Player::recall(Choices choices) {
  (own_ ? own_->recalled : recalled_) = std::move(choices);
  for (std::size_t i = 0; i < std::min(answers_.size(), recalled_.size()); ++i) {
    if (!answers_[i]) answers_[i] = recalled_[i];
  }
  take_recalled();
}

Player::Choices Player::choices() const {
  Choices choices = own_ ? own_->recalled : recalled_;
  choices.resize(show_.script.questions.size());
  const Choices& answers = own_ ? own_->answers : answers_;
  for (std::size_t i = 0; i < answers.size(); ++i) {
    if (answers[i]) choices[i] = answers[i];
  }
  return choices;
}

void Player::set_presenting(bool on) {
  if (on == own_.has_value()) return;
  revealed_.clear();
  if (own_) {
    answers_ = std::move(own_->answers);
    recalled_ = std::move(own_->recalled);
    position_ = own_->position;
    reached_end_ = own_->reached_end;
    own_.reset();
    take_recalled();
  } else {
    own_ = {std::exchange(answers_, {}), std::exchange(recalled_, {}), position_,
            std::exchange(reached_end_, false)};
  }
  go_to(position_);
}

void Player::restart() {
  if (!is_quiz_) recalled_.clear();
  revealed_.clear();
  given().clear();
  position_ = 1;
}

void Player::start_over() {
  restart();
  recalled_.clear();
  answers_.clear();
  reached_end_ = false;
}

void Player::set_quiz(bool on) {
  if (std::exchange(is_quiz_, on) == on) return;
  if (on && quiz_.empty()) quiz_ = quiz_for(trace());
  on ? jump_to(position_) : go_to(position_);
}

Guidance Player::guidance() const {
  const PlacedNote* note = is_quiz_ ? nullptr : latest(show_.script.notes, position_);
  const PlacedQuestion* question = latest(questions(), position_);
  // The newer of the two stays up, but a question comes back at the step that answers it.
  const auto answered = std::ranges::find(questions(), position_, &PlacedQuestion::evidence);
  if (question != nullptr && question->step != position_ && answered != questions().end()) {
    if (question->evidence != position_) question = &*answered;
  } else if (question != nullptr && note != nullptr && note->step > question->step) {
    question = nullptr;
  }
  if (question == nullptr) return {note};
  Guidance guidance = guidance_for(*question);
  if (note != nullptr && note->step == position_) guidance.note = note;
  return guidance;
}

Guidance Player::guidance_for(const PlacedQuestion& question) const {
  const auto index = static_cast<std::size_t>(&question - questions().data());
  if (index == given().size()) return {nullptr, &question, true};
  const std::optional<std::size_t> chosen = given()[index];
  // Someone who skips wants to see it happen, not to be told.
  const bool has_happened = !own_ && position_ >= question.evidence;
  return {nullptr, &question, false, chosen,
          chosen || has_happened || revealed_.contains(&question)};
}

std::vector<Guidance> Player::answered_here() const {
  const PlacedQuestion* shown = guidance().question;
  std::vector<Guidance> answered;
  for (const PlacedQuestion& question : questions()) {
    if (question.evidence != position_ || &question == shown) continue;
    const Guidance outcome = guidance_for(question);
    if (!outcome.chosen && outcome.shows_answer) answered.push_back(outcome);
  }
  return answered;
}

std::span<const layout::Finding> Player::findings() const {
  return std::span(show_.findings).first(future_is_hidden() ? 0 : show_.findings.size());
}

void Player::go_to_finding() {
  const auto all = findings();
  const auto next = std::ranges::upper_bound(all, position_, {}, &layout::Finding::step);
  if (!all.empty()) go_to(next != all.end() ? next->step : all.front().step);
}

std::size_t Player::next_throw_point() const {
  const std::vector<replay::ThrowPoint>& points = trace().throw_points;
  auto next = std::ranges::lower_bound(points, position_, {}, &replay::ThrowPoint::step);
  // In plain C++ the throw comes in place of the allocation's step, and so just before it.
  const replay::Step& step = trace().step(position_);
  const bool allocates = step.kind == replay::StepKind::enter &&
                         trace().spans[step.span].is(replay::LifeStep::new_instance) &&
                         trace().objects[step.object].is_cpp();
  if (allocates && next != points.begin() && std::prev(next)->step + 1 == position_) --next;
  const auto number = static_cast<std::size_t>(next - points.begin()) + 1;
  const std::size_t injected = show_.recipe.options.throw_at;
  return number <= (injected != 0 ? injected : points.size()) && show_.recipe.is_program() ? number
                                                                                           : 0;
}

std::string Player::progress() const {
  std::string quiz;
  if (is_quiz_) {
    const auto [right, made] = tally();
    quiz = made == 0 ? "Quiz · " : fmt::format("Quiz: {} of {} right · ", right, made);
    if (quiz_.empty()) quiz = "Quiz: nothing to ask · ";
  }
  if (future_is_hidden()) return fmt::format("{}Step {}", quiz, position_);
  return fmt::format("{}Step {} of {}", quiz, position_, trace().last());
}

std::pair<int, int> Player::tally() const {
  int made = 0;
  int right = 0;
  for (std::size_t i = 0; i < given().size(); ++i) {
    made += given()[i].has_value() ? 1 : 0;
    right += given()[i] == questions()[i].right ? 1 : 0;
  }
  return {right, made};
}

std::string Player::score() const {
  const auto [right, made] = tally();
  if (made == 0) return {};
  return fmt::format("{} of {} prediction{} right", right, made, made == 1 ? "" : "s");
}

}  // namespace lifeline::course
