// What the tests of the places share.
#pragma once

#include <doctest/doctest.h>
#include <unistd.h>

#include <cstdint>
#include <cstdio>
#include <lifeline/memory.hpp>
#include <stdexcept>
#include <string>

#include "lifeline/log.hpp"
#include "support/scratch.hpp"

namespace lifeline::test {

struct Failure {};

/// The step that `pass` throws in.
inline std::string_view failing_step;

inline void pass(std::string_view step) {
  note(step);
  if (step == failing_step) throw Failure{};
}

/// The notes of `action`, which has to throw from `step`.
inline std::string notes_failing_in(std::string_view step, auto action) {
  return notes_of([&] {
    failing_step = step;
    CHECK_THROWS_AS(action(), Failure);
    failing_step = {};
  });
}

struct Released {
  ~Released() { note("cleanup"); }
};

/// Notes each step of its life.
struct Talker : Class<Talker> {
  void do_create(int first = 0) {
    number = first;
    pass("create");
  }
  void after_construction() override { pass("after"); }
  void before_destruction() override { pass("before"); }
  void do_destroy() override { pass("destroy"); }

  int number;
  Field<Released> managed{"managed"};
};

inline std::uintptr_t address_of(const void* pointer) {
  return reinterpret_cast<std::uintptr_t>(pointer);
}

/// Fills storage with ones, in a way that no optimiser drops.
inline void soil(void* storage, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i) static_cast<volatile unsigned char*>(storage)[i] = 0xFF;
}

inline std::string stderr_of(auto action) {
  const Scratch scratch;
  const int saved = dup(STDERR_FILENO);
  std::FILE* file = std::fopen(scratch.path("stderr").c_str(), "w");
  dup2(fileno(file), STDERR_FILENO);
  action();
  dup2(saved, STDERR_FILENO);
  close(saved);
  std::fclose(file);
  return read_file(scratch.path("stderr"));
}

}  // namespace lifeline::test
