// The usual fixes for a fault that has an object, in the terms of the object's language or library.
#pragma once

#include <string_view>

#include "replay/faults.hpp"

namespace lifeline::layout {

/// The same advice for plain C++, for the base class in C++, and for Pascal.
struct ByLanguage {
  std::string_view plain;
  std::string_view base_class;
  std::string_view pascal;
};

class Advice {
 public:
  /// The fault must have an object.
  Advice(const replay::Trace& trace, const replay::Fault& fault)
      : trace_(trace), fault_(fault), object_(trace.objects[fault.object]) {}

  [[nodiscard]] std::string_view choose(ByLanguage advice) const;

  [[nodiscard]] std::string_view for_a_use() const;
  [[nodiscard]] std::string_view for_a_second_end() const;
  [[nodiscard]] std::string_view for_a_leak() const;
  [[nodiscard]] std::string_view for_a_cycle() const;

 private:
  [[nodiscard]] bool is_counted() const;
  [[nodiscard]] bool is_from_c() const { return !trace_.allocator_of(object_).empty(); }
  [[nodiscard]] bool lacks_first_count() const;
  [[nodiscard]] bool follows_sole_owner(replay::StepNumber number) const;
  [[nodiscard]] std::string_view first_count_fix() const;
  [[nodiscard]] std::string_view counted_leak_fix() const;
  [[nodiscard]] std::string_view counted_fix() const;

  const replay::Trace& trace_;
  const replay::Fault& fault_;
  const replay::Object& object_;
};

}  // namespace lifeline::layout
