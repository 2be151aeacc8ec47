#include "protocol.hpp"

#include <map>
#include <stdexcept>
#include <utility>

namespace lifeline::test {
namespace {

std::string pop(Lines& stack) {
  if (stack.empty()) throw std::runtime_error("the trace closes something that is not open");
  std::string top = std::move(stack.back());
  stack.pop_back();
  return top;
}

/// Follows the events of one case.
class Narrator {
 public:
  void follow(const Event& event) {
    follow_steps(event);
    follow_exceptions(event);
    follow_fields(event);
  }

  [[nodiscard]] std::string text() const {
    return steps_.empty() && exceptions_.empty() ? text_ : text_ + "something is left open\n";
  }

 private:
  void say(const std::string& verb, const std::string& what) { text_ += verb + ' ' + what + '\n'; }

  // The programs cannot print from Object's own steps, nor at the end of one that a throw leaves.
  void follow_steps(const Event& event) {
    if (event.is("begin")) {
      steps_.push_back(event["step"] + '.' + event["class"]);
      if (event["class"] != "Object") say("begin", steps_.back());
    } else if (event.is("end")) {
      const std::string step = pop(steps_);
      if (!step.ends_with(".Object") && event["unwound"].empty()) say("end", step);
    }
  }

  void follow_exceptions(const Event& event) {
    if (event.is("throw")) {
      say("throw", exceptions_.emplace_back(event["message"]));
    } else if (event.is("catch")) {
      say("catch", pop(exceptions_));
    } else if (event.is("replace")) {
      std::string newest = pop(exceptions_);
      pop(exceptions_);
      exceptions_.push_back(std::move(newest));
    }
  }

  void follow_fields(const Event& event) {
    if (event.is("field")) names_[event["field"]] = event["name"];
    if (!event.is("set") && !event.is("release")) return;
    const bool was_set = std::exchange(is_set_[event["field"]], event["value"] == "not null");
    if (was_set) say("release", names_.at(event["field"]));
  }

  std::string text_;
  Lines steps_;
  Lines exceptions_;
  std::map<std::string, std::string> names_;
  std::map<std::string, bool> is_set_;
};

}  // namespace

Lines throw_points() {
  Lines points = {"nowhere"};
  for (const std::string step : {"new-instance", "constructor", "after-construction",
                                 "before-destruction", "destructor", "free-instance"}) {
    for (const char* place : {".Derived.begin", ".Base.begin", ".Base.end", ".Derived.end"}) {
      points.push_back(step + place);
    }
  }
  return points;
}

std::string every_case() {
  const Lines points = throw_points();
  std::string input;
  for (const char* target : {"class ", "instance "}) {
    for (const std::string& first : points) {
      for (const std::string& second : points) {
        input.append(target).append(first).append(" ").append(second) += '\n';
      }
    }
  }
  return input;
}

Lines printed_cases(const std::string& output) {
  Lines cases;
  for (const std::string& line : lines_of(output)) {
    if (line == "case") {
      cases.emplace_back();
    } else {
      cases.at(cases.size() - 1) += line + '\n';
    }
  }
  return cases;
}

Lines recorded_cases(const Events& events) {
  std::vector<Narrator> narrators;
  for (const Event& event : events) {
    if (event.is("object")) narrators.emplace_back();  // Each case has one.
    if (!narrators.empty()) narrators.back().follow(event);
  }
  Lines cases;
  for (const Narrator& narrator : narrators) cases.push_back(narrator.text());
  return cases;
}

}  // namespace lifeline::test
