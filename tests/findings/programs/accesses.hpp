// Reads and writes, wrong ones and correct ones that look wrong.
// NOLINTBEGIN(clang-analyzer-*,bugprone-*,concurrency-*)
#pragma once

#include <pthread.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <lifeline/memory.hpp>
#include <map>
#include <memory>
#include <sstream>
#include <vector>

#include "case.hpp"

inline const Case kPrintDead("print-dead-string", [] {
  auto* square = new Square;
  delete square;
  std::ostringstream out;
  out << square->part.name;  // print-dead-string: use-after-free
});

inline int* kept_local = nullptr;

inline int keep_local(bool is_early) {
  int local = 1;
  kept_local = &local;
  if (is_early) return 1;
  return 2;
}

inline const Case kEarlyReturn("early-return", [] {
  keep_local(true);
  // The call has ended at its first return.
  *kept_local = 2;  // early-return: use-after-free
});

inline const Case kMovedIntoVector("moved-into-vector", [] {
  std::vector<std::unique_ptr<Part>> parts;
  auto part = std::make_unique<Part>();
  parts.push_back(std::move(part));
  part.get()->uses = 1;  // moved-into-vector: null-use
});

inline const Case kMapEnd("map-end", [] {
  std::map<long, std::array<long, 2>> ages{{1, {2, 3}}};
  *ages.find(5)->second.rbegin() = 4;  // map-end: out-of-bounds
});

inline const Case kBigLocal("big-local", [] {
  char text[100'000];
  volatile std::size_t length = sizeof text;
  text[length] = 0;  // big-local: out-of-bounds
});

inline const Case kArrayOfVariableLength("variable-length", [] {
  volatile std::size_t length = 3;
  auto* numbers = static_cast<int*>(__builtin_alloca(length * sizeof(int)));
  numbers[length - 1] = 0;
  numbers[length] = 0;  // variable-length: out-of-bounds
});

inline const Case kLongInput("long-input", [] {
  char word[4];
  std::sscanf("too long", "%*s %s", word);  // long-input: out-of-bounds
});

inline const Case kShortInput("short-input", [] {
  char word[4];
  std::sscanf("fit", "%s", word);
  std::vector<char> bytes(2);
  bytes.clear();
  std::istringstream("text").read(bytes.data(), 0);
});

inline const Case kResizedSmaller("resized-smaller", [] {
  std::vector<Part> parts(3);
  const char* letters = parts[2].name.data();
  parts.resize(1);
  std::putchar(*letters);  // resized-smaller: use-after-free
});

struct Seat {
  int row;
};

inline const Case kPooledRecord("pooled-record", [] {
  lifeline::RecordPool<Seat> seats;
  Seat* seat = seats.make();
  seats.free(seat);
  std::printf("%d\n", seat->row);  // pooled-record: use-after-free
});

inline const Case kPrefix("compare-prefix", [] {
  const char magic[3] = {'G', 'I', 'F'};
  volatile std::size_t length = 4;
  if (std::strncmp(magic, "PNG", length) == 0) std::abort();
});

inline const Case kEnvironment("putenv", [] { putenv(strdup("LIFELINE_CASE=1")); });

inline const Case kRawBytes("raw-bytes", [] {
  std::vector<unsigned char> arena(2 * sizeof(Part));
  (new (arena.data() + 16) Part)->~Part();
  unsigned sum = 0;
  for (const unsigned char byte : arena) sum += byte;
  arena[0] = static_cast<unsigned char>(sum);
});

inline const Case kSmallStack("small-stack", [] {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, 32 * 1024);
  pthread_t thread;
  pthread_create(
      &thread, &attributes, [](void* unused) { return Part().use() > 0 ? unused : nullptr; },
      nullptr);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
});
// NOLINTEND(clang-analyzer-*,bugprone-*,concurrency-*)
