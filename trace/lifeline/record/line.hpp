#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <memory>
#include <string_view>

namespace lifeline::record {

/// Copies `text` to `out`, and returns its end there.
[[gnu::always_inline]] inline char* put(char* out, std::string_view text) {
  std::memcpy(out, text.data(), text.size());
  return out + text.size();
}

/// Text that is written from left to right. It allocates only when it is longer than most events.
class Line {
 public:
  Line() = default;  // NOLINT(*-member-init): bytes are written before they are read.
  Line(Line&& other) noexcept : Line() { end_at(put(room_for(other.text().size()), other.text())); }
  Line& operator=(Line&&) = delete;

  /// Where the next `size` bytes may go. `end_at` then says how far they came.
  [[gnu::always_inline]] char* room_for(std::size_t size) {
    if (size > static_cast<std::size_t>(limit_ - end_)) grow(size);
    return end_;
  }
  [[gnu::always_inline]] void end_at(char* end) { end_ = end; }

  [[nodiscard]] std::string_view text() const { return {start_, end_}; }

 private:
  // A type of our own, so that the linker cannot pick a traced program's copy of its code.
  struct Release {
    void operator()(char* bytes) const { ::operator delete(bytes); }
  };
  using Bytes = std::unique_ptr<char, Release>;

  [[gnu::noinline]] void grow(std::size_t more) {
    const std::string_view old = text();
    const std::size_t capacity = 2 * old.size() + more + short_.size();
    Bytes larger(static_cast<char*>(::operator new(capacity)));
    std::memcpy(larger.get(), old.data(), old.size());
    long_ = std::move(larger);
    start_ = long_.get();
    end_ = start_ + old.size();
    limit_ = start_ + capacity;
  }

  std::array<char, 512> short_;
  Bytes long_;
  char* start_ = short_.data();
  char* end_ = start_;
  char* limit_ = start_ + short_.size();
};

}  // namespace lifeline::record
