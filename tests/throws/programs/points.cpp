// The argument names a scene. Each prints what runs, so that the tests can compare.
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <lifeline/lifeline.hpp>
#include <memory>
#include <string>
#include <thread>
#include <vector>

using namespace lifeline;

class TVehicle : public Class<TVehicle> {
 public:
  void do_create() { std::puts("vehicle"); }
  void do_destroy() override { std::puts("destroy"); }
};

class TCar : public Class<TCar, TVehicle> {
 public:
  void do_create() {
    inherited().create();
    std::puts("car");
  }  // end of the constructor
  void after_construction() override { std::puts("after"); }
  void before_destruction() override { std::puts("before"); }
};

class TNamed : public Class<TNamed> {
 public:
  Field<std::string> name{"name"};
};

struct Noisy {
  const char* name;
  ~Noisy() { std::puts(name); }
};

const Noisy last{"static"};
const std::string early(40, 'x');

void allocate() { delete new int; }

void plain() {
  const Noisy local{"local"};
  delete new int;
  delete[] new int[2];
  const auto unique = std::make_unique<int>();
  const auto shared = std::make_shared<int>();
  std::vector<int> numbers;
  numbers.push_back(1);
  const std::string text(40, 'x');
}

struct Allocating {
  ~Allocating() { allocate(); }
};

void promises() noexcept {
  const Noisy local{"local"};
  allocate();
  free(TCar::create());
  std::vector<std::string> texts(2, early);
}

void catches_another() noexcept {
  try {
    allocate();
  } catch (int) {
  }
}

void throws_again() noexcept {
  try {
    allocate();
  } catch (...) {
    throw;
  }
}

void forbidden() {
  struct alignas(64) Wide {};
  delete new (std::nothrow) int;
  delete[] new (std::nothrow) int[2];
  delete new (std::nothrow) Wide;
  promises();
  catches_another();
  throws_again();
  {
    const Allocating leaving;
  }
  try {
    const Allocating unwinding;
    throw 1;
  } catch (int) {
  }
  []() noexcept { std::thread(allocate).join(); }();
  std::atexit(allocate);
  std::exit(0);
}

void handled() noexcept {
  try {
    try {
      allocate();
    } catch (int) {
    }
  } catch (const std::exception&) {
    std::puts("caught");
  }
}

void rethrown() {
  try {
    allocate();
  } catch (...) {
    throw;
  }
}

void field() {
  TNamed* named = TNamed::create();
  named->name = "a name that is too long to lie inside the string";
  free(named);
}

int main(int, char** arguments) {
  const auto is = [&](const char* scene) { return std::strcmp(arguments[1], scene) == 0; };
  if (is("car")) free(TCar::create());
  if (is("plain")) plain();
  if (is("forbidden")) forbidden();
  if (is("handled")) handled();
  if (is("rethrown")) rethrown();
  if (is("field")) field();
  if (is("own")) {
    const Noisy local{"local"};
    throw 1;
  }
}
