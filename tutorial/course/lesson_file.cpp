#include "course/lesson_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "course/markdown.hpp"
#include "course/settings.hpp"
#include "layout/findings.hpp"
#include "layout/text.hpp"
#include "layout/views.hpp"
#include "runner/toolchain.hpp"
#include "runner/typed_file.hpp"

namespace lifeline::course {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLessonFormat = 1;
constexpr std::size_t kMostChoices = 9;  // Each has a digit for its key.
constexpr std::size_t kMostScenes = 200;

/// Does every part, and then throws what any of them threw.
void each_of(std::initializer_list<std::function<void()>> parts) {
  Mistakes mistakes;
  for (const std::function<void()>& part : parts) mistakes.attempt(part);
  mistakes.raise();
}

Note read_note(const Settings& settings) {
  Note note;
  each_of({[&] { settings.allow({"at", "text"}); }, [&] { note.at = read_anchor(settings["at"]); },
           [&] { note.text = read_prose(settings["text"]); }});
  return note;
}

Choice read_choice(const Settings& settings, Reading reading) {
  Choice choice;
  each_of({[&] { settings.allow({"text", "why", reading == Reading::first ? "happens" : "is"}); },
           [&] { choice.text = read_prose(settings["text"]); },
           [&] { choice.why = read_prose(settings["why"]); },
           [&] {
             if (reading != Reading::first) choice.is = settings["is"].text();
             if (settings.has("happens")) choice.happens = read_anchor(settings["happens"]);
           }});
  return choice;
}

void read_reading(Question& question, const Settings& settings) {
  for (const auto& [key, reading] : {std::pair{"count", Reading::count},
                                     {"cause", Reading::cause},
                                     {"value", Reading::value},
                                     {"state", Reading::state}}) {
    if (!settings.has(key)) continue;
    if (question.reading != Reading::first) {
      settings[key].origin().fail("a question has only one of count, cause, value and state");
    }
    question.reading = reading;
    if (reading == Reading::count || reading == Reading::cause) {
      question.steps = read_anchor(settings[key]);
    } else {
      question.subject = settings[key].text();
    }
  }
}

void read_when(Question& question, const Settings& settings) {
  if (!settings.has("when")) return;
  if (question.reading == Reading::first || question.reading == Reading::cause) {
    settings["when"].origin().fail("\"when\" goes with count, value or state");
  }
  question.when = read_anchor(settings["when"]);
}

void read_choices(Question& question, const Settings& settings) {
  const std::vector<Settings>& choices = settings["choice"].items();
  Mistakes mistakes;
  for (const Settings& choice : choices)
    mistakes.attempt([&] { question.choices.push_back(read_choice(choice, question.reading)); });
  mistakes.attempt([&] {
    if (choices.size() < 2 || choices.size() > kMostChoices)
      settings.origin().fail(fmt::format("a question has from 2 to {} choices", kMostChoices));
  });
  mistakes.raise();
}

Question read_question(const Settings& settings) {
  Question question;
  each_of(
      {[&] { settings.allow({"at", "ask", "count", "cause", "value", "state", "when", "choice"}); },
       [&] { question.at = read_anchor(settings["at"]); },
       [&] { question.ask = read_prose(settings["ask"]); },
       [&] { read_reading(question, settings); }, [&] { read_when(question, settings); },
       [&] { read_choices(question, settings); }});
  return question;
}

void read_findings(Scene& scene, const Settings& kinds) {
  Mistakes mistakes;
  for (const Settings& kind : kinds.items()) {
    mistakes.attempt([&] {
      if (std::ranges::count(layout::kFindingKinds, kind.text()) == 0) {
        kind.origin().fail(fmt::format("unknown finding \"{}\"; it can be {}", kind.text(),
                                       fmt::join(layout::kFindingKinds, ", ")));
      }
      scene.findings.push_back(kind.text());
    });
  }
  mistakes.raise();
}

void read_view(Scene& scene, const Settings& view) {
  scene.view = view.text();
  if (!layout::view_named(scene.view)) {
    view.origin().fail(fmt::format("unknown view \"{}\"; it can be {}", scene.view,
                                   fmt::join(layout::kViewNames, ", ")));
  }
}

void read_chart(Scene& scene, const Settings& chart) {
  scene.chart = record::find_named<layout::Chart>(layout::kChartNames, chart.text());
  if (!scene.chart) {
    chart.origin().fail(fmt::format("unknown chart \"{}\"; it can be {}", chart.text(),
                                    fmt::join(layout::kChartNames, ", ")));
  }
}

void read_dialect(Scene& scene, const Settings& settings) {
  scene.dialect = settings.text_or("dialect", scene.dialect);
  if (scene.dialect != "delphi" && scene.dialect != "fpc") {
    settings["dialect"].origin().fail(R"(the dialect is "delphi" or "fpc")");
  }
}

/// Ahead of anything else, since what looks like a mistake in such a lesson may be none.
void refuse_newer_format(const std::vector<Block>& blocks, const fs::path& file) {
  const auto block = std::ranges::find(blocks, "lesson", &Block::language);
  if (block == blocks.end()) return;
  std::size_t format = 0;
  Origin origin{file, block->line};
  Mistakes().attempt([&] {  // Any other mistake in this block is reported with the rest.
    const Settings settings = Settings::parse(block->text, origin);
    format = settings["format"].number_from(1);
    origin = settings["format"].origin();
  });
  if (format > kLessonFormat) {
    origin.fail(fmt::format(
        "this lesson has format {}, and this Lifeline reads format {}: open it with a newer one",
        format, kLessonFormat));
  }
}

/// Markup that looks right in an editor, and that Markdown takes for ordinary text.
void refuse_lost_markup(const Block& block, const Origin& origin) {
  const std::string_view text = block.text;
  if (block.kind == Block::Kind::paragraph && text.starts_with('#') &&
      text.substr(std::min(text.find_first_not_of('#'), text.size())).starts_with("\u00A0")) {
    origin.fail("a no-break space follows the #, so this is no heading: type an ordinary space");
  }
  if (block.kind != Block::Kind::code || !block.language.empty()) return;
  for (const std::string_view fence : {"```lesson", "```scene", "```note", "```question"}) {
    if (text.starts_with(fence))
      origin.fail(fmt::format(
          "this {} block is indented, so it is only text: move it to the margin", fence));
  }
}

class LessonReader {
 public:
  LessonReader(const fs::path& folder, Mistakes& mistakes)
      : file_(lesson_file_in(folder)),
        lesson_{.id = lesson_id(folder), .folder = folder},
        mistakes_(mistakes) {}

  Lesson read() && {
    mistakes_.attempt([this] { read_blocks(); });
    for (const auto& comparison : compared_) {
      mistakes_.attempt([&] {
        const auto& [id, origin] = comparison;
        if (!has_nameless_scene() && std::ranges::count(lesson_.scenes, id, &Scene::id) == 0)
          origin.fail(fmt::format("this lesson has no scene \"{}\"", id));
      });
    }
    std::erase_if(lesson_.scenes, [](const Scene& scene) { return scene.source.empty(); });
    return std::move(lesson_);
  }

 private:
  void read_blocks() {
    const std::vector<Block> blocks = parse_markdown(runner::read_utf8_file(file_));
    refuse_newer_format(blocks, file_);
    bool is_first = true;
    for (const Block& block : blocks) {
      const Origin origin{file_, block.line};
      const bool is_title = block.kind == Block::Kind::heading && block.level == 1;
      mistakes_.attempt([&] { refuse_lost_markup(block, origin); });
      mistakes_.attempt([&] {
        if (std::exchange(is_first, false) != is_title)
          origin.fail("a lesson starts with its title, and has only one: # Title");
      });
      mistakes_.attempt([&] { add(block, origin); });
      if (lesson_.scenes.size() > kMostScenes)
        origin.fail(fmt::format("a lesson has at most {} scenes", kMostScenes));
    }
    if (lesson_.scenes.empty()) Origin{file_, 1}.fail("the lesson has no scene: start one with ##");
    finish_scene();
  }

  void add(const Block& block, const Origin& origin) {
    const unsigned level = block.kind == Block::Kind::heading ? block.level : 0;
    if (level == 1) {
      lesson_.title = layout::printable(block.text);
    } else if (level == 2) {
      mistakes_.attempt([this] { finish_scene(); });
      lesson_.scenes.push_back({{}, layout::printable(block.text)});
      awaiting_program_ = origin;
    } else if (block.language == "lesson") {
      read_lesson_block(Settings::parse(block.text, origin));
    } else if (block.language == "scene") {
      Scene& current = scene(origin);
      if (!std::exchange(awaiting_program_, std::nullopt))
        origin.fail("a second scene needs a ## heading of its own");
      current.origin = origin;
      read_scene_block(current, Settings::parse(block.text, origin));
    } else if (block.language == "note") {
      scene(origin).notes.push_back(read_note(Settings::parse(block.text, origin)));
    } else if (block.language == "question") {
      scene(origin).questions.push_back(read_question(Settings::parse(block.text, origin)));
    } else {
      append_to(lesson_.scenes.empty() ? lesson_.summary : lesson_.scenes.back().text, block);
    }
  }

  /// Then a mistake has hidden a name, which another scene may well use.
  [[nodiscard]] bool has_nameless_scene() const {
    return std::ranges::any_of(lesson_.scenes, [](const Scene& scene) {
      return scene.origin.line != 0 && scene.id.empty();
    });
  }

  Scene& scene(const Origin& origin) {
    if (lesson_.scenes.empty()) origin.fail("this block belongs in a scene, after a ## heading");
    return lesson_.scenes.back();
  }

  void read_lesson_block(const Settings& settings) {
    if (settings.has("format")) std::ignore = settings["format"].number_from(1);
    settings.allow({"format", "part"});
    lesson_.part = layout::printable(settings.text_or("part", ""));
  }

  void read_scene_block(Scene& scene, const Settings& settings) {
    const auto read = [&](std::string_view key, const std::function<void(const Settings&)>& use) {
      return !settings.has(key) || mistakes_.attempt([&] { use(settings[key]); });
    };
    mistakes_.attempt([&] {
      settings.allow({"file", "id", "dialect", "compare", "findings", "throw_at", "unsafe_points",
                      "view", "chart"});
    });
    read("findings", [&](const Settings& kinds) { read_findings(scene, kinds); });
    read("unsafe_points",
         [&](const Settings& count) { scene.unsafe_points = count.number_from(0); });
    read("view", [&](const Settings& view) { read_view(scene, view); });
    read("chart", [&](const Settings& chart) { read_chart(scene, chart); });
    read("compare", [&](const Settings& id) {
      scene.compare = id.text();
      compared_.emplace_back(scene.compare, id.origin());
    });
    // With a mistake in one of these it would be another run, so it is not run at all.
    const bool can_run = mistakes_.attempt([&] {
      each_of({[&] { read_program(scene, settings); }, [&] { read_dialect(scene, settings); },
               [&] {
                 if (settings.has("throw_at")) scene.throw_at = settings["throw_at"].number_from(1);
               }});
    });
    if (!can_run) scene.source.clear();
    if (!scene.id.empty() && std::ranges::count(lesson_.scenes, scene.id, &Scene::id) > 1) {
      settings.origin().fail(
          fmt::format("another scene is called \"{}\": give this one an id", scene.id));
    }
  }

  void read_program(Scene& scene, const Settings& settings) const {
    scene.source = file_.parent_path() / settings["file"].text();
    if (std::error_code error; !fs::is_regular_file(scene.source, error)) {
      settings["file"].origin().fail("there is no file " + scene.source.string());
    }
    scene.id = settings.text_or("id", scene.source.stem());
    if (!runner::language_of(scene.source))
      settings["file"].origin().fail("a scene is a C++ or Pascal source");
  }

  void finish_scene() const {
    if (awaiting_program_)
      awaiting_program_->fail("this scene has no program: name its file in a ```scene block");
  }

  fs::path file_;
  Lesson lesson_;
  Mistakes& mistakes_;
  std::optional<Origin> awaiting_program_;  // A scene's heading, until its scene block.
  std::vector<std::pair<std::string, Origin>> compared_;
};

}  // namespace

Prose read_prose(const Settings& settings) {
  Prose prose = parse_prose(settings.text());
  if (prose.empty()) settings.origin().fail("this text is empty");
  return prose;
}

Anchor read_anchor(const Settings& settings) {
  settings.allow({"step", "object", "name", "text", "nth", "type", "cause", "inside"});
  Pattern pattern{settings.text_or("step", ""), settings.text_or("object", ""),
                  settings.text_or("name", ""), settings.text_or("text", "")};
  if (settings.has("nth")) pattern.nth = settings["nth"].number_from(1);
  pattern.type = settings.text_or("type", "");
  pattern.cause = settings.text_or("cause", "");
  if (settings.has("cause") && std::ranges::count(record::kCauseNames, pattern.cause) == 0) {
    settings.origin().fail(fmt::format("unknown cause \"{}\"; it can be {}", pattern.cause,
                                       fmt::join(record::kCauseNames, ", ")));
  }
  if (settings.has("inside")) pattern.inside = {read_anchor(settings["inside"]).pattern};
  const std::vector<std::string_view> words = step_words();
  if (settings.has("step") && std::ranges::find(words, pattern.step) == words.end()) {
    settings.origin().fail(
        fmt::format("unknown step \"{}\"; it can be {}", pattern.step, fmt::join(words, ", ")));
  }
  return {std::move(pattern), settings.origin()};
}

std::string lesson_id(const fs::path& folder) {
  std::string name = folder.filename();
  const std::size_t dash = name.find_first_not_of("0123456789");
  return dash > 0 && dash != std::string::npos && name[dash] == '-' ? name.substr(dash + 1) : name;
}

bool is_lesson_file(const fs::path& file) {
  return layout::lowered(file.filename().native()) == "lesson.md";
}

fs::path lesson_file_in(const fs::path& folder) {
  fs::path usual = folder / "lesson.md";
  std::error_code error;
  if (fs::exists(usual, error)) return usual;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (is_lesson_file(entry.path())) return entry.path();
  }
  return usual;
}

bool has_lesson(const fs::path& folder) {
  std::error_code error;
  return fs::exists(lesson_file_in(folder), error);
}

Lesson load_lesson(const fs::path& folder) {
  Mistakes mistakes;
  Lesson lesson = salvage_lesson(folder, mistakes);
  mistakes.raise();
  return lesson;
}

Lesson salvage_lesson(const fs::path& folder, Mistakes& mistakes) {
  return LessonReader(folder, mistakes).read();
}

}  // namespace lifeline::course
