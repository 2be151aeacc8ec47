// What the programs here share. Each runs the scene that its argument names.
#pragma once

#include <cstdio>
#include <cstring>
#include <initializer_list>

struct Part {
  Part() { std::puts("made"); }
  explicit Part(int /*size*/) { std::puts("made to size"); }
  Part(const Part& /*other*/) { std::puts("copied"); }
  Part(Part&& /*other*/) noexcept { std::puts("moved"); }
  Part& operator=(const Part& /*other*/) {  // NOLINT(bugprone-unhandled-self-assignment)
    std::puts("assigned");
    return *this;
  }
  Part& operator=(Part&& /*other*/) noexcept {
    std::puts("move-assigned");
    return *this;
  }
  ~Part() { std::puts("destroyed"); }

  const Part& self() const { return *this; }  // NOLINT(modernize-use-nodiscard)
};

struct Scene {
  const char* name;
  void (*play)();
};

inline int play(const char* name, std::initializer_list<Scene> scenes) {
  for (const Scene& scene : scenes) {
    if (std::strcmp(scene.name, name) != 0) continue;
    scene.play();
    return 0;
  }
  return 1;
}
