// Correct programs about the language's own rules.
#include <csetjmp>
#include <cstdint>
#include <new>
#include <stdexcept>
#include <string>
#include <utility>

#include "part.hpp"

namespace {

struct Vehicle {
  Vehicle() { sound(); }  // NOLINT(clang-analyzer-optin.cplusplus.VirtualCall)
  Vehicle(const Vehicle& /*other*/) {}
  virtual ~Vehicle() {}
  virtual void sound() {}
};

struct Car : Vehicle {
  Part engine;
  Part wheels[2];
  void sound() override {}
};

void members() {
  {
    Car car;  // declares car
  }  // ends car
  {
    Part row[2];
  }  // ends row
}

struct Top {
  Part part;
};
struct Left : virtual Top {};
struct Right : virtual Top {};
struct Bottom : Left, Right {};
struct Empty {
  ~Empty() {}
};
struct OnEmpty : Empty {
  Part first;
  OnEmpty() {}
};

void shared_addresses() {
  {
    Bottom diamond;
  }
  OnEmpty stacked;
}

Part make() {
  Part result;
  return result;
}
void take(Part taken) { taken.self(); }

void copies() {
  Part first = make();
  Part second = first;
  Part third = std::move(first);
  second = third;
  second = std::move(third);
  take(second);
}

void slicing() {
  Car car;
  Vehicle sliced = car;  // NOLINT(*-slicing)
}

void temporaries() {
  Part(1).self();
  {
    const Part& kept = Part(2);
    kept.self();
  }  // ends kept
}

struct Fails {
  Fails() { throw std::runtime_error("no"); }
};
struct Half : Vehicle {
  Part done;
  Fails fails;
  Part never;
};
struct Delegates {
  Delegates() {}
  explicit Delegates(int code) : Delegates() { throw code; }
  ~Delegates() {}
};

void failing() {
  try {
    Part local;
    delete new Half;
  } catch (const std::exception&) {
    std::puts("caught");
  }
}

void delegating() {
  try {
    Delegates twice(1);
  } catch (int) {
    std::puts("caught");
  }
}

void rethrowing() {
  try {
    try {
      throw Part(1);
    } catch (const Part&) {
      throw;
    }
  } catch (const Part&) {
    std::puts("caught");
  }  // handled
}

void heap() {
  Vehicle* vehicle = new Car;
  delete vehicle;  // deletes
  Part* parts = new Part[2];
  delete[] parts;
}

struct Point {
  int x;
  int y;
};
struct Counter {
  explicit Counter(int start) : count(start) {}
  int count;
};
struct Pair {
  Part one;
  Part other;
};

void trivial() {
  {
    Point point{1, 2};
    Counter counter(point.x);
    std::puts("inside");
  }
  std::puts("outside");
  Counter{3};
  std::puts("later");
  auto* node = new Point{3, 4};
  delete node;
  Pair pair{};
}

void rounds() {
  for (int round = 0; round < 2; ++round) {
    Counter counter(round);
  }
  auto [count] = Counter(1);
  std::printf("bound %d\n", count);
}

struct Shallow {
  int size = 1;
  Shallow() {}
  ~Shallow() {}
};
void use(Shallow /*copy*/) {}

void bytewise() {
  Shallow original;
  for (int round = 0; round < 3; ++round) {
    Shallow copy = original;
    use(copy);
  }
}

enum class Colour : std::uint8_t { red, green };
struct Values {
  int number = -7;
  double real = 0.5;
  bool flag = true;
  char letter = 'x';
  Colour colour = Colour::green;
  const char* literal = "fixed";
  std::string text = "a text that is too long to fit in the string itself";
  Part* pointer = nullptr;
  int unset;
  Values() {}  // NOLINT(clang-analyzer-optin.cplusplus.UninitializedObject)
};

void values() {
  Part target;
  Values values;
  values.number = 8;
  values.pointer = &target;
}

void placement() {
  alignas(Part) unsigned char buffer[sizeof(Part)];
  for (int round = 0; round < 2; ++round) (new (buffer) Part)->~Part();
}

void lambdas() {
  Part copied;
  Part borrowed;
  auto both = [copied, &borrowed] { borrowed.self(); };
  both();
}

struct Suicide {
  Suicide() {}
  ~Suicide() {}
  void leave() { delete this; }
};
struct Pooled {
  static void* operator new(std::size_t /*size*/) {
    alignas(int) static unsigned char pool[sizeof(int)];
    return pool;
  }
  static void operator delete(void* /*storage*/) {}
  Pooled() {}
  ~Pooled() {}
};

void own_ways() {
  (new Suicide)->leave();
  delete new Pooled;
  delete new Pooled;
}

template <class T>
struct Box {
  Box() {}
};

void type_names() {
  struct Local {};
  Box<std::basic_string<char>> text;
  Box<Box<unsigned long>> nested;
  Box<Local> local;
}

std::jmp_buf landing;
void jump() { std::longjmp(landing, 1); }  // NOLINT(*-setjmp-longjmp)

void jumping() {
  if (setjmp(landing) == 0) jump();  // NOLINT(*-setjmp-longjmp)
  Part after;
}

}  // namespace

int main(int /*count*/, char** arguments) {
  return play(arguments[1], {{"members", members},
                             {"shared-addresses", shared_addresses},
                             {"copies", copies},
                             {"slicing", slicing},
                             {"temporaries", temporaries},
                             {"failing", failing},
                             {"delegating", delegating},
                             {"rethrowing", rethrowing},
                             {"heap", heap},
                             {"trivial", trivial},
                             {"bytewise", bytewise},
                             {"values", values},
                             {"placement", placement},
                             {"lambdas", lambdas},
                             {"own-ways", own_ways},
                             {"type-names", type_names},
                             {"jumping", jumping},
                             {"rounds", rounds}});
}
