// Correct programs whose objects begin, are copied and end with no call of their own.
#include <cstdlib>
#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "part.hpp"

namespace {

struct Point {
  int x;
  int y;
};

struct Spot : Point {
  int z;
};

struct Meters {
  int value;
};

int sum(const Point& point) { return point.x + point.y; }
int sum_of_copy(Point copy) { return copy.x + copy.y; }

void copies() {
  Point first{1, 2};
  Point second = first;  // copies
  second.x = 5;
  first = second;  // assigns
  std::printf("%d\n", first.x);
}

void copies_in_sight() {
  Point first{1, 2};
  Point twin{1, 2};
  sum(first);
  sum(twin);
  Point second = twin;
  second.y = 7;
  sum(second);
  twin = second;
  sum_of_copy(twin);
  const Spot spot{{3, 4}, 5};
  sum(spot);
  const Point flat = spot;  // NOLINT(*-slicing)
  sum(flat);
}

void only_members() {
  Meters one{1};
  const Meters* seen = &one;
  Meters two{seen->value};
  Meters* changed = &two;
  one.value = 3;
  changed->value = seen->value;
}

void temporaries() {
  sum(Point{1, 2});  // passes
  const Point& kept = Point{3, 4};
  sum(kept);
}  // ends kept

void blocks() {
  {
    Point older{1, 2};
    Point newer{3, 4};
    sum(older);
    newer.x = 5;
  }  // ends both
  for (int round = 0; round < 2; ++round) {
    Point same{1, 1};
    std::printf("%d\n", same.x);
  }
}

void rounds() {
  const Point corners[2] = {{1, 2}, {3, 4}};
  for (Point corner : corners) {
    corner.x += 10;
  }
}

struct Label {
  std::string text;
};

void owners() {
  delete new Label{"fragile"};  // fills
  std::vector<std::shared_ptr<Point>> points;
  points.push_back(std::make_shared<Point>(Point{1, 2}));
}

int next_number() {
  static Meters last{10};
  return ++last.value;
}

struct Crate {
  Part part;
  long weight;
  long volume;
};

void unnamed_aggregate() {
  std::vector<Crate> crates;
  crates.push_back({Part(), 1, 2});
}

struct Counter {
  void tick() { ++count; }
  int count;
};

void late() {
  std::vector<Counter> counters(1);
  counters[0].tick();
}

void c_heap() {
  auto* point = static_cast<Point*>(std::malloc(sizeof(Point)));
  point->x = 1;
  auto* points = static_cast<Point*>(std::realloc(point, 2 * sizeof(Point)));
  std::free(points);
}

void long_loop() {
  Counter counter{0};
  for (int round = 0; round < 1'000'000; ++round) {
    counter.count += 1;
  }
  std::printf("%d\n", counter.count);
}

void line_of(std::deque<Part>& queue) {
  queue.emplace_back();
  queue.emplace_back();
  queue.pop_front();
}

void deque_positions() {
  std::deque<Part> queue;
  line_of(queue);
}

/// A line's hook comes between the parts of a calculation, and between a comparison and its jump.
void registers() {
  Point point{1, 2};
  const long double wide = 1.5L;
  const double result = (point.x * 0.25) +                    //
                        (point.y * 0.5) +                     //
                        static_cast<double>(wide *            //
                                            (point.x = 3)) +  //
                        (point.x                              //
                                 < point.y                    //
                             ? 100
                             : 200);
  std::printf("%g %d %d %d %d %d %d %s %g\n", result, 1, 2, 3, 4, 5, 6, "on the stack", 0.5);
}

}  // namespace

int main(int /*count*/, char** arguments) {
  return play(arguments[1], {{"copies", copies},
                             {"copies-in-sight", copies_in_sight},
                             {"only-members", only_members},
                             {"temporaries", temporaries},
                             {"blocks", blocks},
                             {"unnamed-aggregate", unnamed_aggregate},
                             {"late", late},
                             {"rounds", rounds},
                             {"owners", owners},
                             {"local-static", [] { next_number(); }},
                             {"c-heap", c_heap},
                             {"long-loop", long_loop},
                             {"deque", deque_positions},
                             {"registers", registers}});
}
