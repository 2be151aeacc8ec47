#pragma once

#include <string>

struct Case {
  Case(const char* its_name, void (*its_run)()) noexcept : name(its_name), run(its_run) {
    last = this;
  }
  static inline const Case* last = nullptr;
  const char* name;
  void (*run)();
  const Case* earlier = last;
};

/// It owns storage, so that a sanitizer notices when its destructor runs twice or not at all.
struct Part {
  std::string name = std::string(40, 'x');
  int uses = 0;
  int use() { return ++uses + name[0]; }
};

struct Point {
  int x;
  int y;
  int sum() const { return x + y; }
};

struct Link {
  Link* next = nullptr;
  Link* previous = nullptr;
};

struct Shape {
  virtual ~Shape() = default;
  virtual int sides() { return 0; }
};

struct Square : Shape {
  Part part;
  int sides() override { return 4; }
};

struct Fragile {
  explicit Fragile(bool fails) {
    if (fails) throw 1;
  }
  Part part;
};
