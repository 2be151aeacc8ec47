// Usage: stress ROUNDS [race]. In each round, threads copy and drop pointers to one object and lock
// weak ones, while its last owner lets go. With "race" it also has a real race, to show that the
// detector is awake.
#ifdef FOR_HELGRIND
#include <valgrind/helgrind.h>
#define LIFELINE_HAPPENS_BEFORE ANNOTATE_HAPPENS_BEFORE
#define LIFELINE_HAPPENS_AFTER ANNOTATE_HAPPENS_AFTER
#endif

#include <array>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <lifeline/ownership.hpp>
#include <string>
#include <thread>
#include <vector>

using namespace lifeline;

namespace {

constexpr std::size_t kThreads = 4;
constexpr int kMostTurns = 200;

std::atomic<int> destroyed = 0;
std::atomic<int> lost_turns = 0;
bool races = false;

/// Each thread writes its own slot, and the destructor reads them all: only the count orders that.
struct Slots {
  std::array<int, kThreads> turns = {};
  std::array<std::atomic<int>, kThreads> expected = {};

  void take_turn(std::size_t thread) {
    ++turns.at(races ? 0 : thread);
    expected.at(thread).fetch_add(1, std::memory_order_relaxed);
  }
  void finish() {
    for (std::size_t i = 0; i < kThreads; ++i) lost_turns += turns.at(i) != expected.at(i) ? 1 : 0;
    ++destroyed;
  }
};

class Ball : public Class<Ball, Counted> {
 public:
  Slots slots;
  void do_destroy() override { slots.finish(); }
};

struct Toy : Unknown {
  virtual void play(std::size_t thread) = 0;
};

class Kite : public Implements<Kite, Toy> {
 public:
  Slots slots;
  void play(std::size_t thread) override { slots.take_turn(thread); }
  void do_destroy() override { slots.finish(); }
};

template <class Count>
void play_ball(int round) {
  auto ball = Shared<Ball, Count>::make();
  std::vector<std::jthread> threads;
  for (std::size_t i = 0; i < kThreads; ++i) {
    threads.emplace_back([i, round, mine = ball]() mutable {
      const Weak<Ball, Count> watcher = mine;
      Shared<Ball, Count>(mine)->slots.take_turn(i);
      std::this_thread::yield();
      mine.reset();
      for (int turn = 0; turn < kMostTurns; ++turn) {
        if (turn % (round % 7 + 1) == 0) std::this_thread::yield();
        const Shared<Ball, Count> locked = Weak<Ball, Count>(watcher).lock();
        if (!locked) return;
        Shared<Ball, Count>(locked)->slots.take_turn(i);
      }
    });
  }
  ball.reset();
}

void fly_kite() {
  Interface<Toy> kite = Kite::create();
  std::vector<std::jthread> threads;
  for (std::size_t i = 0; i < kThreads; ++i) {
    threads.emplace_back([i, mine = kite] {
      for (int turn = 0; turn < kMostTurns; ++turn) Interface<Toy>(mine)->play(i);
    });
  }
  kite.reset();
}

}  // namespace

int main(int count, char** arguments) {
  const int rounds = count > 1 ? std::stoi(arguments[1]) : 1;
  races = count > 2;
  for (int round = 0; round < rounds; ++round) {
    play_ball<CountInBase>(round);
    play_ball<CountBeside>(round);
    play_ball<CountHidden>(round);
    fly_kite();
  }
  std::printf("%d destroyed, %d turns lost\n", destroyed.load(), lost_turns.load());
}
