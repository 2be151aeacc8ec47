#include "course/progress_format.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <cstdint>
#include <sstream>

namespace lifeline::course {
namespace {

[[noreturn]] void reject(const toml::source_region& where, std::string_view why) {
  throw DamagedProgress(fmt::format("line {}: {}", where.begin.line, why));
}

const toml::table& table_in(const toml::node& node) {
  const toml::table* table = node.as_table();
  if (table == nullptr) reject(node.source(), "this should be a table");
  return *table;
}

template <class Visit>
void for_each_entry(const toml::table& table, std::string_view key, Visit visit) {
  const toml::node* part = table.get(key);
  if (part == nullptr) return;
  for (const auto& [name, node] : table_in(*part)) visit(std::string(name.str()), node);
}

template <class Value>
Value value_in(const toml::node& node) {
  const std::optional<Value> value = node.value<Value>();
  if (!value) reject(node.source(), "this value is of the wrong kind");
  return *value;
}

template <class Value>
Value value_in(const toml::node& table, std::string_view key, const Value& fallback) {
  const toml::node* node = table_in(table).get(key);
  return node != nullptr ? value_in<Value>(*node) : fallback;
}

}  // namespace

Progress parse_progress(std::string_view text, const std::filesystem::path& file) {
  toml::table root;
  try {
    root = toml::parse(text);
  } catch (const toml::parse_error& error) {
    reject(error.source(), error.description());
  }
  const auto format = value_in<std::int64_t>(root, "format", 0);
  if (format < 1) throw DamagedProgress("it names no format");
  if (format > kProgressFormat) {
    throw std::runtime_error(
        fmt::format("{} has format {}, from a newer Lifeline; this one reads format {} and leaves "
                    "the file as it is",
                    file.string(), format, kProgressFormat));
  }
  Progress progress;
  for_each_entry(root, "places", [&](const std::string& course, const toml::node& place) {
    progress.places[course] = {value_in<std::string>(place, "scene", ""),
                               value_in<replay::StepNumber>(place, "step", 1)};
  });
  for_each_entry(root, "scenes", [&](const std::string& name, const toml::node& node) {
    SceneProgress& scene = progress.scenes[name];
    scene.finished = value_in(node, "finished", false);
    for_each_entry(table_in(node), "answers", [&](const std::string& key, const toml::node& words) {
      scene.answers[key] = value_in<std::string>(words);
    });
  });
  for_each_entry(root, "exercises", [&](const std::string& id, const toml::node& exercise) {
    progress.exercises[id] = {value_in(exercise, "passed", false),
                              value_in<std::uint32_t>(exercise, "hints", 0)};
  });
  return progress;
}

std::string format_progress(const Progress& progress) {
  toml::table places;
  for (const auto& [course, place] : progress.places) {
    places.insert(course, toml::table{{"scene", place.scene}, {"step", place.step}});
  }
  toml::table scenes;
  for (const auto& [name, scene] : progress.scenes) {
    toml::table entry{{"finished", scene.finished}};
    toml::table answers;
    for (const auto& [key, words] : scene.answers) answers.insert(key, words);
    if (!answers.empty()) entry.insert("answers", std::move(answers));
    scenes.insert(name, std::move(entry));
  }
  toml::table exercises;
  for (const auto& [id, exercise] : progress.exercises) {
    exercises.insert(id, toml::table{{"passed", exercise.passed},
                                     {"hints", static_cast<std::int64_t>(exercise.hints)}});
  }
  const toml::table root{{"format", kProgressFormat},
                         {"places", std::move(places)},
                         {"scenes", std::move(scenes)},
                         {"exercises", std::move(exercises)}};
  std::ostringstream text;
  text << toml::toml_formatter(root, toml::format_flags::allow_unicode_strings) << '\n';
  return std::move(text).str();
}

}  // namespace lifeline::course
