#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::replay {

/// Works out from the spans which phase each object is in, and which of its steps were skipped.
/// It names a step as skipped only where the trace proves it.
class Lives {
 public:
  explicit Lives(Trace& trace) : trace_(trace) {}

  struct Class {
    std::string_view parent;
    std::uint64_t size = 0;
    bool has_destructor = false;  ///< Of its own.
  };
  void add_class(std::string_view name, Class type) { classes_[name] = type; }
  [[nodiscard]] std::uint64_t size_of(std::string_view type) const;

  /// Called once the span's first step, and its last, are in the trace.
  void enter(const Span& span);
  void leave(const Span& span);

  /// The latest step does to an instance what these would have led up to.
  void pass_over(Index object, LifeStep first, LifeStep last);

  /// The latest step assigns to the object or to a member of it, so it is no longer moved from.
  void give_value(Index object);

 private:
  struct Progress {
    int open_spans = 0;
    std::uint32_t begun = 0;  // A bit for each step since it was last asked to start or to end.
    std::string_view last_destructor;
    bool cleanup_failed = false;

    [[nodiscard]] bool has_begun(LifeStep step) const;
  };

  void enter_cpp(const Span& span);
  void leave_cpp(const Span& span);
  void note_move(const Span& span);
  [[nodiscard]] bool is_for_a_part(const Span& span) const;

  Progress& progress_of(const Span& span);
  [[nodiscard]] Phase phase_after(const Span& span, const Progress& progress) const;
  void skip(const Span& span, bool after, LifeStep first, LifeStep last);
  void skip_the_rest(const Span& span);
  void skip_parent_destructors(const Span& span);

  Trace& trace_;
  std::unordered_map<std::string_view, Class> classes_;
  std::vector<Progress> progress_;
};

}  // namespace lifeline::replay
