#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <thread>
#include <vector>

#include "memory/steps.hpp"

namespace lifeline::test {
namespace {

std::size_t page() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

bool is_mapped(void* address) {
  return msync(static_cast<std::byte*>(address) - address_of(address) % page(), 1, MS_ASYNC) == 0;
}

std::vector<void*> take(Pool& pool, std::size_t count) {
  std::vector<void*> slots(count);
  std::ranges::generate(slots, [&] { return pool.allocate(); });
  return slots;
}

TEST_CASE("a pool cuts a page into slots, and takes another only when they are all out") {
  Pool pool("test", 64);
  CHECK(pool.chunks() == 0);
  std::vector<void*> slots = take(pool, page() / 64);
  CHECK(address_of(slots.front()) % page() == 0);
  CHECK(address_of(slots.back()) - address_of(slots.front()) == page() - 64);
  CHECK(pool.chunks() == 1);
  slots.push_back(pool.allocate());
  CHECK(pool.chunks() == 2);
  CHECK(pool.in_use() == slots.size());
  CHECK(pool.capacity() == 2 * page() / 64);
  for (void* slot : slots) pool.deallocate(slot);
}

TEST_CASE("a pool gives back only its empty chunks, and its free stack keeps its order") {
  Pool pool("test", page() / 4);
  const std::vector<void*> slots = take(pool, 12);
  for (const std::size_t index : {9U, 4U, 0U, 5U, 10U, 6U, 7U, 2U}) pool.deallocate(slots[index]);
  CHECK(is_mapped(slots[4]));
  CHECK(pool.release_empty_chunks() == 1);
  CHECK_FALSE(is_mapped(slots[4]));
  CHECK(take(pool, 4) == std::vector{slots[2], slots[10], slots[0], slots[9]});
  for (const std::size_t index : {0U, 1U, 2U, 3U, 8U, 9U, 10U, 11U}) pool.deallocate(slots[index]);
  CHECK(pool.release_empty_chunks() == 2);
}

TEST_CASE("slots have any alignment, also one beyond a page") {
  for (const std::size_t alignment : {std::size_t{1}, std::size_t{256}, 16 * page()}) {
    Pool pool("test", 3, alignment);
    const std::vector<void*> slots = take(pool, 70);
    CHECK(std::ranges::all_of(slots, [&](void* at) { return address_of(at) % alignment == 0; }));
    for (void* slot : slots) pool.deallocate(slot);
  }
}

TEST_CASE("a pool refuses an alignment or a size that makes no sense") {
  CHECK_THROWS_AS(Pool("test", 8, 0), std::invalid_argument);
  CHECK_THROWS_AS(Pool("test", 8, 24), std::invalid_argument);
  CHECK_THROWS_AS(Pool("test", SIZE_MAX), std::invalid_argument);
  Pool vast("test", SIZE_MAX / 256);
  CHECK_THROWS_AS(take(vast, 1), std::bad_alloc);
}

TEST_CASE("a pool that ends with slots in use says so, and leaves them usable") {
  int* kept = nullptr;
  CHECK(stderr_of([&] {
          Pool pool("Seat", sizeof(int));
          kept = ::new (pool.allocate()) int(5);
        }) == "lifeline: the Seat pool still has 1 slot in use\n");
  CHECK(*kept == 5);
  CHECK(stderr_of([] {
          Pool pool("Seat", sizeof(int));
          pool.deallocate(pool.allocate());
        }) == "");
}

TEST_CASE("a pool can draw on another resource, and is unchanged when that runs out") {
  FirstFitHeap heap(5);
  Pool pool("test", 16);
  CHECK_THROWS_AS(pool.draw_on(heap, 0), std::invalid_argument);
  pool.draw_on(heap, 2);
  const std::vector<void*> slots = take(pool, 4);
  CHECK_THROWS_AS(take(pool, 1), NoRoom);
  CHECK(pool.capacity() == 4);
  for (void* slot : slots) pool.deallocate(slot);
  pool.release_empty_chunks();
  CHECK(heap.free_units() == 5);
}

struct Ticket : Pooled<Ticket, Talker> {
  int spare;
};
struct Stub : Class<Stub, Ticket> {};
struct SeasonTicket : Class<SeasonTicket, Ticket> {
  std::array<char, 100> games;
};
struct alignas(256) Pass : Pooled<Pass, Ticket> {};

TEST_CASE("a pooled class has the whole life cycle, and a slot that is used again is zeroed") {
  CHECK(notes_of([] { free(Ticket::create()); }) == "create after before destroy cleanup");
  Ticket* first = Ticket::create();
  const std::uintptr_t slot = address_of(first);
  soil(&first->spare, sizeof(int));
  CHECK(Ticket::pool().in_use() == 1);
  CHECK(Ticket::pool().slot_size() == sizeof(Ticket));
  free(first);
  const Ticket* second = Ticket::create();
  CHECK(address_of(second) == slot);
  CHECK(second->spare == 0);
  free(static_cast<const Object*>(second));
  CHECK(notes_failing_in("create", [] { free(Ticket::create()); }) == "create destroy cleanup");
  CHECK(Ticket::pool().in_use() == 0);
}

TEST_CASE("a derived class shares the pool if it fits, or else has the heap or its own pool") {
  Ticket* stub = Stub::create();
  CHECK(Ticket::pool().in_use() == 1);
  SeasonTicket* season = SeasonTicket::create();
  Ticket* aligned = Pass::create();
  CHECK(Ticket::pool().in_use() == 1);
  CHECK(Pass::pool().in_use() == 1);
  CHECK(address_of(aligned) % 256 == 0);
  CHECK(malloc_usable_size(season) >= sizeof(SeasonTicket));
  free(season);
  free(aligned);
  CHECK(Ticket::pool().in_use() == 1);
  free(stub);
  CHECK(Ticket::pool().in_use() + Pass::pool().in_use() == 0);
}

struct ByHand : Class<ByHand> {
  static Object* new_instance(const ClassInfo& type) {
    return ClassPool<ByHand>::new_instance(type);
  }
  void free_instance() override { ClassPool<ByHand>::free_instance(this); }

  int fragile = (pass("init"), 1);
};

TEST_CASE("a class opts in with its own two overrides, and a throw in init costs no slot") {
  notes_failing_in("init", [] { free(ByHand::create()); });
  const ByHand* object = ByHand::create();
  CHECK(ClassPool<ByHand>::pool().in_use() == 1);
  free(object);
  CHECK(ClassPool<ByHand>::pool().in_use() == 0);
}

struct Seat {
  int row;
  std::array<long, 3> bookings;
};

struct Lock {
  static void initialize() { pass("initialize"); }
  static void finalize() { note("finalize"); }
};

TEST_CASE("a record pool zeroes a plain struct, or makes it from its arguments") {
  RecordPool<Seat> seats;
  Seat* seat = seats.make(7, std::array<long, 3>{1, 2, 3});
  CHECK(seat->row == 7);
  soil(seat, sizeof(Seat));
  seats.free(seat);
  seats.free(nullptr);
  Seat* again = seats.make();
  CHECK(again == seat);
  CHECK(again->row == 0);
  CHECK(again->bookings == std::array<long, 3>{});
  seats.free(again);
}

TEST_CASE("a record pool initializes and finalizes a managed record, and survives a throw") {
  RecordPool<Record<Lock>> locks;
  CHECK(notes_of([&] { locks.free(locks.make()); }) == "initialize finalize");
  CHECK(notes_failing_in("initialize", [&] { locks.free(locks.make()); }) == "initialize");
  CHECK(locks.pool().in_use() == 0);
}

struct Message : Pooled<Message, Object, Threads::any> {
  int sender;
};

TEST_CASE("threads share the pool of a class that allows any") {
  std::array<int, 3> mixed_up{};
  const auto work = [&](int sender) {
    for (int round = 0; round < 5; ++round) {
      std::array<Message*, 200> messages{};
      for (Message*& message : messages) (message = Message::create())->sender = sender;
      std::this_thread::yield();
      for (Message* message : messages) {
        if (message->sender != sender) ++mixed_up.at(static_cast<std::size_t>(sender));
        free(message);
      }
    }
  };
  {
    const std::array<std::jthread, 3> threads{std::jthread(work, 0), std::jthread(work, 1),
                                              std::jthread(work, 2)};
  }
  CHECK(mixed_up == std::array<int, 3>{});
  CHECK(Message::pool().in_use() == 0);
}

/// The size of the address space, as the kernel counts it.
std::size_t bytes_from_the_system() {
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return pages * page();
}

/// What the process grows by while `make` is called `count` times, over `count` times `size`.
double overhead(std::size_t count, std::size_t size, auto make, auto end) {
  std::vector<decltype(make())> all(count);
  mallopt(M_TOP_PAD, 0);  // Or malloc's reserve would hide what the pool takes from it.
  malloc_trim(0);
  const std::size_t before = bytes_from_the_system();
  std::ranges::generate(all, make);
  const std::size_t taken = bytes_from_the_system() - before;
  std::ranges::for_each(all, end);
  return static_cast<double>(taken) / static_cast<double>(count * size) - 1;
}

struct Particle : Pooled<Particle> {
  std::array<double, 3> position;
};

// The sanitizer's own allocator would be counted. The suite unrecorded_memory never has it.
#ifdef __SANITIZE_ADDRESS__
constexpr bool kHasOtherMalloc = true;
#else
constexpr bool kHasOtherMalloc = false;
#endif

TEST_CASE("a pool holds 50,000 and 500,000 live objects with under 5% overhead" *
          doctest::skip(kHasOtherMalloc)) {
  for (const std::size_t count : {50'000U, 500'000U}) {
    const double found = overhead(
        count, sizeof(Particle), [] { return Particle::create(); },
        [](Particle* particle) { free(particle); });
    Particle::pool().release_empty_chunks();
    INFO(count, " objects");
    CHECK(found >= 0);
    CHECK(found < 0.05);
  }
  // Some of these leave much of a page over.
  for (const std::size_t size : {8U, 24U, 104U, 168U, 248U, 448U, 496U, 1032U}) {
    Pool pool("test", size, 8);
    INFO(size, " bytes");
    CHECK(overhead(
              50'000, size, [&] { return pool.allocate(); },
              [&](void* slot) { pool.deallocate(slot); }) < 0.05);
  }
}

}  // namespace
}  // namespace lifeline::test
