// The types of the objects that generated programs keep, and the ways to make and use each.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace lifeline::generated {

/// Each of these sets of types includes the ones before it.
enum class Elements : std::uint8_t { number, trivial, any };

/// In the texts, `#` stands for a random digit, `$TEXT` for a string literal and `@` for the
/// object.
struct ElementType {
  std::string_view name;
  Elements set;
  std::vector<std::string_view> values;
  std::vector<std::string_view> reads;   ///< Statements that read the object's own bytes.
  std::vector<std::string_view> writes;  ///< These neither allocate nor free.
};

std::vector<ElementType> element_types(Elements set);

/// The includes and classes with which each generated file starts. Its programs share the classes,
/// so that the compiler instantiates each container once.
std::string_view shared_declarations();

}  // namespace lifeline::generated
