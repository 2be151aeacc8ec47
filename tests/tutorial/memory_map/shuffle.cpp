// Takes from a store and gives back at random. After each move it prints what it has, by the
// addresses that it was given and by the store's own counts.
#include <cstddef>
#include <iostream>
#include <lifeline/memory.hpp>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace {

using namespace lifeline;

constexpr int kRounds = 60;

class Ticket : public Pooled<Ticket> {};
class Tray : public Class<Tray, FactoryObject> {};

struct Dot {
  double x;
};

struct Spoon {
  int size;
};

struct Cup {
  Cup() { drops = 1; }
  ~Cup() { drops = 0; }
  int drops;
};

class Saucer : public Class<Saucer, FactoryObject> {
 public:
  Cup cup;
};

std::size_t pick(std::size_t count) {
  static std::minstd_rand random(7);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  return random() % count;
}

std::ptrdiff_t distance(const void* from, const void* to) {
  return static_cast<const std::byte*>(to) - static_cast<const std::byte*>(from);
}

/// Prints "units ##..#...", and the size of a request that was refused.
void shuffle_heap() {
  FirstFitHeap heap(12);
  void* const start = heap.allocate(1);
  heap.free(start);
  std::vector<std::pair<void*, std::size_t>> held;
  for (int round = 0; round < kRounds; ++round) {
    std::size_t refused = 0;
    if (const std::size_t units = pick(7); units < 3 && !held.empty()) {
      std::swap(held[pick(held.size())], held.back());
      heap.free(held.back().first);
      held.pop_back();
    } else {
      try {
        held.emplace_back(heap.allocate(16 * (units % 5 + 1)), units % 5 + 1);
      } catch (const NoRoom&) {
        refused = units % 5 + 1;
      }
    }
    std::string row(12, '.');
    for (const auto& [place, units] : held)
      row.replace(static_cast<std::size_t>(distance(start, place) / 16), units, units, '#');
    std::cout << "units " + row + " " + std::to_string(refused) + "\n";
  }
}

/// Prints "slots 1.1 2.3 /" for those in use, and "got 2.3" for the one that it was just given.
/// `take` may add a chunk of three slots, whose first it then returns.
void shuffle_slots(std::ptrdiff_t size, auto take, auto give) {
  std::map<const void*, std::string> names;
  std::vector<decltype(take())> held;
  for (int round = 0; round < kRounds; ++round) {
    if (held.size() == 9 || (pick(5) < 2 && !held.empty())) {
      std::swap(held[pick(held.size())], held.back());
      give(held.back());
      held.pop_back();
    } else {
      held.push_back(take());
      if (const void* first = held.back(); !names.contains(first)) {
        const std::string chunk = std::to_string(names.size() / 3 + 1);
        for (int i = 0; i < 3; ++i)
          names[static_cast<const std::byte*>(first) + i * size] =
              chunk + "." + std::to_string(i + 1);
      }
      std::cout << "got " + names.at(held.back()) + "\n";
    }
    std::string line = "slots";
    for (const void* slot : held) line += " " + names.at(slot);
    std::cout << line + "\n";
  }
  for (auto* slot : held) give(slot);
}

void hold_records() {
  RecordPool<Dot> dots;
  RecordPool<Cup> cups;
  RecordPool<Record<Spoon>> records;
  Factory<Saucer> saucers(1);
  const Cup mine;
  Ticket* pooled = Ticket::create();
  Tray* loose = Tray::create();
  for (int round = 0; round < 2; ++round) {
    Dot* dot = dots.make(1.5);
    Cup* cup = cups.make();
    Record<Spoon>* record = records.make();
    saucers.request()->recycle_self();
    std::cout << "all made\n";
    dots.free(dot);
    cups.free(cup);
    records.free(record);
    std::cout << "all freed\n";
  }
  free(loose);
  free(pooled);
}

}  // namespace

int main(int /*count*/, char** words) {
  const std::string store = words[1];
  if (store == "heap") shuffle_heap();
  if (store == "records") hold_records();
  if (store == "pool") {
    Ticket::pool().draw_on(*std::pmr::new_delete_resource(), 3);
    shuffle_slots(
        sizeof(Ticket), [] { return Ticket::create(); }, [](Ticket* ticket) { free(ticket); });
  }
  if (store == "factory") {
    Factory<Tray> trays(3);
    const auto take = [&] {
      if (trays.available() == 0) trays.grow(3);
      return trays.request();
    };
    shuffle_slots(sizeof(Tray), take, [](Tray* tray) { tray->recycle_self(); });
  }
}
