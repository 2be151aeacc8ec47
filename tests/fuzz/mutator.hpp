#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <string_view>

namespace lifeline::test {

/// Damages real files in ways that keep most of their structure, so that they get past the parser.
/// Each function takes some of what it puts in from `donor`, another file of the same kind.
class Mutator {
 public:
  explicit Mutator(std::uint64_t seed) : random_(seed) {}

  /// Every line stays a JSON object. Lines, keys, ids and words change places, or become extreme.
  std::string trace(std::string_view text, std::string_view donor);

  /// A few events of both, all about the same two or three objects, so that what no program does to
  /// one object happens often.
  std::string jumble(std::string_view text, std::string_view donor);

  /// For Markdown, TOML and source code: lines, values and punctuation.
  std::string typed(std::string_view text, std::string_view donor);

  /// A few bytes, whatever they mean.
  std::string bytes(std::string text);

  std::size_t below(std::size_t count) { return random_() % count; }

  template <class Items>
  const auto& one_of(const Items& items) {
    return items[below(std::size(items))];
  }

 private:
  std::mt19937_64 random_;
};

}  // namespace lifeline::test
