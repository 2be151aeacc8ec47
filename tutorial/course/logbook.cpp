#include "course/logbook.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "layout/text.hpp"

namespace lifeline::course {
namespace {

std::string plain_words(const Prose& prose) {
  std::string words;
  for (const layout::Paragraph& paragraph : prose) {
    if (!words.empty()) words += ' ';
    for (const layout::Run& run : paragraph.runs) words += run.text;
  }
  return words;
}

/// FNV-1a, which unlike std::hash is the same in every build.
std::uint64_t lasting_hash(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return hash;
}

std::string stored_name(const Player& player) { return layout::printable(player.show().name); }

}  // namespace

std::string key_of(const PlacedQuestion& question) {
  std::vector<std::string> choices;
  choices.reserve(question.choices.size());
  for (const Choice& choice : question.choices) choices.push_back(plain_words(choice.text));
  const std::string right = choices.at(question.right);
  std::ranges::sort(choices);
  const Pattern& at = question.at;
  return fmt::format(
      "{:016x}", lasting_hash(fmt::format("{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}",
                                          plain_words(question.ask), at.step, at.object, at.name,
                                          at.text, at.nth, right, fmt::join(choices, "\n"))));
}

namespace {

std::map<std::string, std::string> answers_in_words(const Player& player) {
  std::map<std::string, std::string> answers;
  const Player::Choices choices = player.choices();
  for (std::size_t i = 0; i < choices.size(); ++i) {
    const PlacedQuestion& question = player.show().script.questions[i];
    if (const auto choice = choices[i])
      answers[key_of(question)] = plain_words(question.choices[*choice].text);
  }
  return answers;
}

Player::Choices choices_from(const std::map<std::string, std::string>& answers,
                             const Script& script) {
  Player::Choices choices;
  for (const PlacedQuestion& question : script.questions) {
    std::optional<std::size_t>& chosen = choices.emplace_back();
    const auto answer = answers.find(key_of(question));
    const auto is_it = [&](const Choice& choice) {
      return plain_words(choice.text) == answer->second;
    };
    if (answer == answers.end() || std::ranges::count_if(question.choices, is_it) != 1) continue;
    chosen = std::ranges::find_if(question.choices, is_it) - question.choices.begin();
  }
  return choices;
}

}  // namespace

Logbook::Logbook(ProgressStore store, std::string course, bool recalls)
    : store_(std::move(store)), course_(std::move(course)), recalls_(recalls) {}

void Logbook::admit(Player& player) {
  store_.refresh();
  const std::string name = stored_name(player);
  if (const auto scene = progress().scenes.find(name); recalls_ && scene != progress().scenes.end())
    player.recall(choices_from(scene->second.answers, player.show().script));
  recorded_[name] = {player.choices()};
}

void Logbook::record(const Player& player) {
  const std::string name = stored_name(player);
  const Entry now{player.choices(), player.has_finished()};
  const Entry before = std::exchange(recorded_[name], now);
  std::vector<std::string> changed;
  for (std::size_t i = 0; i < std::min(now.choices.size(), before.choices.size()); ++i) {
    if (now.choices[i] != before.choices[i])
      changed.push_back(key_of(player.show().script.questions[i]));
  }
  const bool finishes = now.finished && !before.finished;
  if (changed.empty() && !finishes) return;
  store_.change([name, changed, finishes, answers = answers_in_words(player)](Progress& progress) {
    SceneProgress& scene = progress.scenes[name];
    scene.finished = scene.finished || finishes;
    for (const std::string& key : changed) {
      scene.answers.erase(key);
      if (answers.contains(key)) scene.answers[key] = answers.at(key);
    }
  });
}

void Logbook::record_place(const Player& player) {
  const CoursePlace now{stored_name(player), player.position()};
  if (std::exchange(place_, now) == now) return;
  store_.change([course = course_, now](Progress& progress) { progress.places[course] = now; });
}

void Logbook::forget(const std::string& scene) {
  store_.change(
      [name = layout::printable(scene)](Progress& progress) { progress.scenes.erase(name); });
}

}  // namespace lifeline::course
