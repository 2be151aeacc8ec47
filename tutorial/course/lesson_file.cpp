#include "course/lesson_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "course/markdown.hpp"
#include "course/settings.hpp"
#include "layout/findings.hpp"
#include "layout/text.hpp"
#include "layout/views.hpp"
#include "replay/text_file.hpp"
#include "runner/toolchain.hpp"

namespace lifeline::course {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLessonFormat = 1;
constexpr std::size_t kMostChoices = 9;  // Each has a digit for its key.

Note read_note(const Settings& settings) {
  settings.allow({"at", "text"});
  return {read_anchor(settings["at"]), read_prose(settings["text"])};
}

Choice read_choice(const Settings& settings, Reading reading) {
  settings.allow({"text", "why", reading == Reading::first ? "happens" : "is"});
  Choice choice{read_prose(settings["text"]), read_prose(settings["why"])};
  if (reading != Reading::first) choice.is = settings["is"].text();
  if (settings.has("happens")) choice.happens = read_anchor(settings["happens"]);
  return choice;
}

Question read_question(const Settings& settings) {
  settings.allow({"at", "ask", "count", "cause", "value", "state", "when", "choice"});
  Question question{read_anchor(settings["at"]), read_prose(settings["ask"])};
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
  if (settings.has("when")) {
    if (question.reading == Reading::first || question.reading == Reading::cause) {
      settings["when"].origin().fail("\"when\" goes with count, value or state");
    }
    question.when = read_anchor(settings["when"]);
  }
  for (const Settings& choice : settings["choice"].items()) {
    question.choices.push_back(read_choice(choice, question.reading));
  }
  if (question.choices.size() < 2 || question.choices.size() > kMostChoices) {
    settings.origin().fail(fmt::format("a question has from 2 to {} choices", kMostChoices));
  }
  return question;
}

void read_claims(Scene& scene, const Settings& settings) {
  scene.origin = settings.origin();
  if (settings.has("throw_at")) scene.throw_at = settings["throw_at"].number_from(1);
  if (settings.has("unsafe_points")) scene.unsafe_points = settings["unsafe_points"].number_from(0);
  if (!settings.has("findings")) return;
  for (const Settings& kind : settings["findings"].items()) {
    if (std::ranges::count(layout::kFindingKinds, kind.text()) == 0) {
      kind.origin().fail(fmt::format("unknown finding \"{}\"; it can be {}", kind.text(),
                                     fmt::join(layout::kFindingKinds, ", ")));
    }
    scene.findings.push_back(kind.text());
  }
}

class LessonReader {
 public:
  explicit LessonReader(const fs::path& folder)
      : file_(folder / "lesson.md"), lesson_{id_of(folder)} {}

  Lesson read() && {
    const std::string text = replay::read_text_file(file_);
    std::size_t line = 1;
    for (std::string_view rest = text; !rest.empty(); ++line) {
      if (!layout::is_utf8(replay::take_line(rest))) {
        Origin{file_, line}.fail("this line is not UTF-8; save the file as UTF-8");
      }
    }
    for (const Block& block : parse_markdown(text)) add(block, {file_, block.line});
    if (lesson_.scenes.empty()) Origin{file_, 1}.fail("the lesson has no scene: start one with ##");
    finish_scene();
    for (const auto& [id, origin] : compared_) {
      if (std::ranges::count(lesson_.scenes, id, &Scene::id) == 0)
        origin.fail(fmt::format("this lesson has no scene \"{}\"", id));
    }
    return std::move(lesson_);
  }

 private:
  void add(const Block& block, const Origin& origin) {
    const unsigned level = block.kind == Block::Kind::heading ? block.level : 0;
    if (lesson_.title.empty() != (level == 1)) {
      origin.fail("a lesson starts with its title, and has only one: # Title");
    }
    if (level == 1) {
      lesson_.title = layout::printable(block.text);
    } else if (level == 2) {
      if (!lesson_.scenes.empty()) finish_scene();
      lesson_.scenes.push_back({{}, layout::printable(block.text)});
      scene_start_ = origin;
    } else if (block.language == "lesson") {
      read_lesson_block(Settings::parse(block.text, origin));
    } else if (block.language == "scene") {
      read_scene_block(scene(origin), Settings::parse(block.text, origin));
    } else if (block.language == "note") {
      scene(origin).notes.push_back(read_note(Settings::parse(block.text, origin)));
    } else if (block.language == "question") {
      scene(origin).questions.push_back(read_question(Settings::parse(block.text, origin)));
    } else {
      append_to(lesson_.scenes.empty() ? lesson_.summary : lesson_.scenes.back().text, block);
    }
  }

  Scene& scene(const Origin& origin) {
    if (lesson_.scenes.empty()) origin.fail("this block belongs in a scene, after a ## heading");
    return lesson_.scenes.back();
  }

  void read_lesson_block(const Settings& settings) {
    if (settings.has("format") && settings["format"].number_from(1) > kLessonFormat) {
      settings["format"].origin().fail(
          fmt::format("this lesson has format {}, and this Lifeline reads format {}",
                      settings["format"].text(), kLessonFormat));
    }
    settings.allow({"format", "part"});
    lesson_.part = layout::printable(settings.text_or("part", ""));
  }

  void read_scene_block(Scene& scene, const Settings& settings) {
    settings.allow(
        {"file", "id", "dialect", "compare", "findings", "throw_at", "unsafe_points", "view"});
    if (!scene.source.empty())
      settings.origin().fail("a second scene needs a ## heading of its own");
    scene.source = file_.parent_path() / settings["file"].text();
    if (std::error_code error; !fs::is_regular_file(scene.source, error)) {
      settings["file"].origin().fail("there is no file " + scene.source.string());
    }
    scene.id = settings.text_or("id", scene.source.stem());
    if (std::ranges::count(lesson_.scenes, scene.id, &Scene::id) > 1) {
      settings.origin().fail(
          fmt::format("another scene is called \"{}\": give this one an id", scene.id));
    }
    if (!runner::language_of(scene.source))
      settings["file"].origin().fail("a scene is a C++ or Pascal source");
    read_claims(scene, settings);
    scene.view = settings.text_or("view", "");
    if (settings.has("view") && !layout::view_named(scene.view)) {
      settings["view"].origin().fail(fmt::format("unknown view \"{}\"; it can be {}", scene.view,
                                                 fmt::join(layout::kViewNames, ", ")));
    }
    scene.compare = settings.text_or("compare", "");
    if (settings.has("compare"))
      compared_.emplace_back(scene.compare, settings["compare"].origin());
    scene.dialect = settings.text_or("dialect", scene.dialect);
    if (scene.dialect != "delphi" && scene.dialect != "fpc") {
      settings["dialect"].origin().fail(R"(the dialect is "delphi" or "fpc")");
    }
  }

  void finish_scene() const {
    if (lesson_.scenes.back().source.empty()) {
      scene_start_.fail("this scene has no program: name its file in a ```scene block");
    }
  }

  fs::path file_;
  Lesson lesson_;
  Origin scene_start_;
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

std::string id_of(const fs::path& folder) {
  std::string name = folder.filename();
  const std::size_t dash = name.find_first_not_of("0123456789");
  return dash > 0 && dash != std::string::npos && name[dash] == '-' ? name.substr(dash + 1) : name;
}

Lesson load_lesson(const fs::path& folder) { return LessonReader(folder).read(); }

}  // namespace lifeline::course
