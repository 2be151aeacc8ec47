#include "generated/elements.hpp"

namespace lifeline::generated {

std::vector<ElementType> element_types(Elements set) {
  std::vector<ElementType> types = {
      {"int",
       Elements::number,
       {"#", "##"},
       {R"(std::cout << @ << '\n';)", R"(std::printf("%d\n", @);)", "total += @;",
        "if (@ > 5) ++total;", "total = std::max<long>(total, @);"},
       {"@ = #;", "@ += #;"}},
      {"short", Elements::number, {"short(##)"}, {"total += @;"}, {"@ = #;"}},
      {"double",
       Elements::number,
       {"#.5", "##.25"},
       {R"(std::cout << @ << '\n';)", R"(std::printf("%.2f\n", @);)"},
       {"@ *= 2;"}},
      {"Point",
       Elements::trivial,
       {"Point{#, ##}"},
       {"total += @.x;", "total += @.x * @.y;", "{ Point duplicate = @; total += duplicate.y; }"},
       {"@.y = #;", "@ = Point{#, #};"}},
      {"std::string",
       Elements::any,
       {"std::string($TEXT)", "std::string(##, 'x')", "std::to_string(###)"},
       {"total += @.size();", "if (@.empty()) ++total;", R"(std::puts(@.c_str());)",
        R"(if (@ == "tea") ++total;)", R"(std::cout << @.length() << ' ' << @ << '\n';)"},
       {}},
      {"std::vector<int>",
       Elements::any,
       {"std::vector<int>(#, #)"},
       {"total += @.size();", "if (!@.empty()) ++total;"},
       {}},
      {"Player",
       Elements::any,
       {"Player{$TEXT, #}"},
       {"total += @.goals;", "total += @.name.size();", "@.print();"},
       {"@.goals += 1;", "@.score();"}},
      {"Label",
       Elements::any,
       {"Label($TEXT)"},
       {"std::puts(@.text());", "{ Label duplicate = @; total += duplicate.text()[0]; }"},
       {}},
      {"Samples", Elements::any, {"Samples(#)"}, {"total += @.count();", "total += @.sum();"}, {}},
      {"Square",
       Elements::any,
       {"Square(#)"},
       {"total += @.area();", "total += @.side;"},
       {"@.side = #;"}}};
  std::erase_if(types, [set](const ElementType& type) { return type.set > set; });
  return types;
}

std::string_view shared_declarations() {
  return R"(#include <algorithm>
#include <array>
#include <coroutine>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <functional>
#include <iostream>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <thread>
#include <unordered_map>
#include <utility>
#include <variant>
#include <vector>

long total = 0;

// Whether this twin is the one that runs, for code that runs before main.
bool is_running(const char* twin) {
  char arguments[4096] = {};
  std::FILE* file = std::fopen("/proc/self/cmdline", "r");
  std::fread(arguments, 1, sizeof arguments - 2, file);
  std::fclose(file);
  return std::strcmp(arguments + std::strlen(arguments) + 1, twin) == 0;
}

struct Point {
  int x;
  int y;
};

struct Player {
  std::string name;
  int goals = 0;
  void score() { ++goals; }
  void print() const { std::cout << goals << " by " << name << '\n'; }
};

class Label {
 public:
  explicit Label(const char* text = "") : text_(new char[std::strlen(text) + 1]) {
    std::strcpy(text_, text);
  }
  Label(const Label& other) : Label(other.text_) {}
  Label& operator=(const Label& other) {
    Label copy(other);
    std::swap(text_, copy.text_);
    return *this;
  }
  ~Label() { delete[] text_; }
  const char* text() const { return text_; }

 private:
  char* text_;
};

class Samples {
 public:
  Samples() = default;
  explicit Samples(int count) : count_(count), data_(new int[count]) {
    for (int i = 0; i < count; ++i) data_[i] = i;
  }
  Samples(const Samples& other) : Samples(other.count_) {}
  Samples(Samples&& other) noexcept
      : count_(std::exchange(other.count_, 0)), data_(std::exchange(other.data_, nullptr)) {}
  Samples& operator=(const Samples& other) { return *this = Samples(other); }
  Samples& operator=(Samples&& other) noexcept {
    std::swap(count_, other.count_);
    std::swap(data_, other.data_);
    return *this;
  }
  ~Samples() { delete[] data_; }
  int count() const { return count_; }
  int sum() const {
    int result = 0;
    for (int i = 0; i < count_; ++i) result += data_[i];
    return result;
  }

 private:
  int count_ = 0;
  int* data_ = nullptr;
};

struct Shape {
  virtual ~Shape() = default;
  virtual int area() const = 0;
};

struct Square : Shape {
  explicit Square(int length = 1) : side(length) {}
  int area() const override { return side * side; }
  int side;
};

// A coroutine that starts at the first call of next().
struct Numbers {
  struct promise_type {
    int current = 0;
    Numbers get_return_object() {
      return Numbers(std::coroutine_handle<promise_type>::from_promise(*this));
    }
    std::suspend_always initial_suspend() { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    std::suspend_always yield_value(int value) {
      current = value;
      return {};
    }
    void return_void() {}
    void unhandled_exception() { throw; }
  };
  explicit Numbers(std::coroutine_handle<promise_type> started) : handle(started) {}
  Numbers(Numbers&& other) noexcept : handle(std::exchange(other.handle, nullptr)) {}
  ~Numbers() { stop(); }
  void stop() {
    if (handle) std::exchange(handle, nullptr).destroy();
  }
  int next() {
    handle.resume();
    return handle.promise().current;
  }
  std::coroutine_handle<promise_type> handle;
};
)";
}

}  // namespace lifeline::generated
