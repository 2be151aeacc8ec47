// The small pieces of work that the charts and the benchmarks both time.
#pragma once

#include <lifeline/memory.hpp>
#include <lifeline/ownership.hpp>
#include <thread>

namespace lifeline::measure {

/// Makes the compiler believe that whatever `pointer` leads to is read and changed here, and forget
/// where it points. So work on it can be neither dropped nor moved out of a loop.
template <class T>
void use(T*& pointer) {
  asm volatile("" : "+r"(pointer) : : "memory");
}

template <class T>
void use(T*&& pointer) {
  use(pointer);
}

/// For one turn of a timed loop, which would otherwise take as long as the shortest work. GCC 12
/// ignores a pragma to unroll it.
[[gnu::always_inline]] inline void eight_times(auto work) {
  work(), work(), work(), work(), work(), work(), work(), work();
}

/// The smallest class that is of use: a class pointer and a number.
class Integer : public Class<Integer> {
 public:
  void do_create(int number) { value = number; }
  int value;
};

/// The same in plain C++.
struct PlainInteger {
  explicit PlainInteger(int number) : value(number) {}
  virtual ~PlainInteger() = default;
  int value;
};

class CountedInteger : public Class<CountedInteger, Counted> {
 public:
  void do_create(int number) { value = number; }
  int value;
};

inline void assign_integer() {
  int value = 1;
  use(&value);
}

inline void make_plain_local() {
  PlainInteger object(1);
  use(&object);
}

inline void new_and_delete() {
  auto* object = new PlainInteger(1);
  use(object);
  delete object;
}

inline void create_and_free() {
  Integer* object = Integer::create(1);
  use(object);
  free(object);
}

inline void place_safely() {
  Local<Integer> object(1);
  use(object.get());
}

inline void place_fast() {
  FastStorage<Integer> room;
  use(room.create(1));
  room.free();
}

template <class Pointer>
void copy_and_drop(const Pointer& pointer) {
  Pointer copy = pointer;
  use(&copy);
}

/// Until a second thread has run, libstdc++ counts without atomic instructions.
inline void become_threaded() {
  std::thread([] {}).join();
}

}  // namespace lifeline::measure
