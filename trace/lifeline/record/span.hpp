#pragma once

#include <string_view>

#include "lifeline/record/recorder.hpp"
#include "lifeline/record/vocabulary.hpp"
#include "lifeline/record/where.hpp"

namespace lifeline::record {

/// What a `begin` event says.
struct Beginning {
  LifeStep step;
  ObjectId id;
  std::string_view level;  ///< The class whose code runs.
  Cause cause = Cause::unknown;
  Where where = {};
  ObjectId source = 0;  ///< What an assignment copies from.
};

/// A stretch of the trace that ends with this variable's scope, and says so if an exception ends
/// it. It records nothing until it is begun, which is done at most once and only while
/// `recording()`.
class Span {
 public:
  Span() = default;
  Span(const Span&) = delete;
  Span& operator=(const Span&) = delete;
  ~Span() {
    if constexpr (kCompiledIn) {
      if (!closing_event_.empty()) end();
    }
  }

  void begin(const Beginning& beginning);

  /// Begins a "try" or a "finally" block.
  void begin_block(std::string_view kind, Cause cause, Where where);

  /// For the probe: whether `function`, just entered, is the user's code for this thread's
  /// innermost span and not a call of its own. True at most once for a span.
  static bool claim_body(std::string_view function);

  /// For the probe: whether the user's code has run for this thread's innermost span.
  static bool has_had_body();

 private:
  void open(std::string_view closing_event, std::string_view body);
  void end() noexcept;

  std::string_view closing_event_;
  std::string_view body_;
  Span* outer_ = nullptr;
  int exceptions_at_start_ = 0;
};

}  // namespace lifeline::record
