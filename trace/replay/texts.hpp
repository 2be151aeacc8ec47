#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <string_view>
#include <vector>

namespace lifeline::replay {

/// The texts of a trace, each stored once. The views that it returns last as long as it does.
class Texts {
 public:
  std::string_view keep(std::string_view text);

  /// `name`, or if an earlier call has returned that, "name#2", "name#3" and so on.
  std::string_view keep_unique(std::string_view name);

  [[nodiscard]] bool contains(std::string_view text) const;

 private:
  struct Entry {
    const char* letters = nullptr;
    std::uint32_t size = 0;
    std::uint32_t uses = 0;  // As a unique name.

    [[nodiscard]] std::string_view text() const { return {letters, size}; }
  };

  [[nodiscard]] std::size_t slot_of(std::string_view text) const;
  Entry& entry_for(std::string_view text);

  // Every object has a name of its own, and in a std::unordered_set one takes three times the room.
  std::pmr::monotonic_buffer_resource letters_;
  std::vector<Entry> slots_ = std::vector<Entry>(256);  // A power of two, at most 3/4 in use.
  std::size_t count_ = 0;
};

}  // namespace lifeline::replay
