// Correct programs that still hold objects when they end.
// NOLINTBEGIN(clang-analyzer-*)
#pragma once

#include <sys/mman.h>

#include <atomic>
#include <chrono>
#include <cstdlib>
#include <iostream>
#include <locale>
#include <map>
#include <memory>
#include <thread>
#include <vector>

#include "case.hpp"

inline const Case kSingleton("singleton", [] {
  static Shape* const kOnly = new Square;
  static Part& referred = *new Part;
  static auto owned = std::make_unique<Part>();
  static Part* table[3];
  thread_local Part* own = new Part;
  table[1] = new Part(*own);
  kOnly->sides();
  referred.use();
});

inline const Case kRegistry("held-through-the-library", [] {
  static auto* registry = new std::map<int, std::vector<Part*>>;
  (*registry)[1].push_back(new Part);
  static auto** from_malloc = static_cast<Part**>(std::calloc(4, sizeof(void*)));
  from_malloc[3] = new Part;
  static auto** large = static_cast<Part**>(std::calloc(1 << 20, sizeof(void*)));
  large[1000] = new Part;
  struct Commas : std::numpunct<char> {};
  std::cout.imbue(std::locale(std::cout.getloc(), new Commas));
});

inline const Case kUnreadable("pointer-to-unreadable-pages", [] {
  const auto into = [](int rights, int kind, int file) {
    return static_cast<char*>(mmap(nullptr, 8192, rights, kind, file, 0)) + 16;
  };
  [[maybe_unused]] static char* const kProtected = into(PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1);
  [[maybe_unused]] static char* const kPastItsEnd =
      into(PROT_READ, MAP_SHARED, memfd_create("empty", 0));
  static Part* const kKept = new Part;
  kKept->use();
});

inline const Case kExit("exit", [] {
  Part local;
  auto owned = std::make_unique<Part>();
  std::map<int, Part*> hidden = {{1, new Part}};
  std::exit(0);
});

inline const Case kRunningThread("thread-still-running", [] {
  static std::atomic<bool> has_made = false;
  std::thread([] {
    auto owned = std::make_unique<Part>();
    has_made = true;
    std::this_thread::sleep_for(std::chrono::hours(1));
  }).detach();
  while (!has_made) std::this_thread::yield();
});

inline const Case kFreedAtExit("freed-at-exit", [] {
  static Part* part = new Part;
  std::atexit([] { delete part; });
});
// NOLINTEND(clang-analyzer-*)
