// Usage: sanitized MODEL, to put a model through seeded sequences and say which kinds of failure
// were injected; or sanitized followed by one of the words in `misbehave`.
#include <string_view>

#include "models.hpp"

namespace {

/// Returns whether the sequence reached its `failing_point`. With zero, many points fail.
template <class Model>
bool play(unsigned seed, int steps, long failing_point) {
  faults.countdown = failing_point;
  {
    Dice dice(seed);
    Model model(dice);
    for (int i = 0; i < steps; ++i) {
      if (failing_point == 0 && faults.countdown <= 0)
        faults.countdown = 1 + static_cast<long>(dice.below(20));
      model.step(dice);
    }
  }
  expect(Census::living == 0 && faults.mapped_bytes == 0);
  return faults.countdown <= 0;
}

template <class Model>
void put_through() {
  for (unsigned seed = 1; seed <= 6; ++seed) {
    std::printf("seed %u\n", seed);
    std::fflush(stdout);
    for (long point = 1; play<Model>(seed * 7919, 60, point);) ++point;
    play<Model>(seed * 104729, 1500, 0);
  }
  std::printf("failed:%s%s%s\n", faults.failed_news > 0 ? " new" : "",
              faults.failed_maps > 0 ? " mmap" : "", faults.failed_steps > 0 ? " step" : "");
}

struct Keeper {
  const Item* item = nullptr;
  ~Keeper() { free(item); }
} keeper;

struct Ticket : Pooled<Ticket> {
  long seat;
};

long misbehave(std::string_view how) {
  if (how == "lose-two") {
    keeper.item = PooledItem::create(1U);
    return Ticket::create()->seat + Ticket::create()->seat;
  }
  Ticket* ticket = Ticket::create();
  const volatile long& seat = ticket->seat;
  free(ticket);
  return how == "use-free-slot" ? seat : 2;
}

}  // namespace

int main(int count, char** arguments) {
  const std::string_view word = count > 1 ? arguments[1] : "";
  if (word == "pool") {
    put_through<PoolModel>();
  } else if (word == "class-pool") {
    put_through<ClassPoolModel>();
  } else if (word == "list") {
    put_through<ListModel>();
  } else if (word == "placement") {
    put_through<PlacementModel>();
  } else if (word == "factory") {
    put_through<FactoryModel>();
  } else if (word == "first-fit") {
    put_through<FirstFitModel>();
  } else {
    return static_cast<int>(misbehave(word));
  }
}
