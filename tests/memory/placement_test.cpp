#include <algorithm>
#include <array>
#include <lifeline/ownership.hpp>
#include <memory>

#include "memory/steps.hpp"

namespace lifeline::test {
namespace {

TEST_CASE("a Local lives inside its variable, and is freed at the end of its scope") {
  CHECK(notes_of([] {
          const Local<Talker> talker(7);
          CHECK(address_of(talker.get()) == address_of(&talker));
          CHECK(talker->number == 7);
          CHECK((*talker).class_name().ends_with("Talker"));
          note("use");
        }) == "create after use before destroy cleanup");
  CHECK(notes_failing_in("use", [] {
          const Local<Talker> talker;
          pass("use");
        }) == "create after use before destroy cleanup");
  static_assert(sizeof(Local<Talker>) == sizeof(Talker));
}

TEST_CASE("a Storage holds one object after another, and frees none by itself") {
  CHECK(notes_of([] {
          Storage<Talker> room;
          const Talker* first = room.create(1);
          CHECK(room.get() == first);
          room.free();
          CHECK(room.create(2) == first);
          CHECK(room.get()->number == 2);
        }) == "create after before destroy cleanup create after");
}

TEST_CASE("a placed object whose construction throws goes through the steps of one on the heap") {
  struct Row {
    Dialect dialect;
    std::string_view step;
    std::string_view notes;
  };
  for (const Row& row : {Row{Dialect::fpc, "create", "create destroy cleanup"},
                         Row{Dialect::fpc, "after", "create after before destroy cleanup"},
                         Row{Dialect::delphi, "create", "create destroy cleanup"},
                         Row{Dialect::delphi, "after", "create after destroy cleanup"}}) {
    INFO(name_of(row.dialect), " ", row.step);
    set_dialect(row.dialect);
    Storage<Talker> room;
    NodeList<Talker> list;
    CHECK(notes_failing_in(row.step, [] { free(Talker::create()); }) == row.notes);
    CHECK(notes_failing_in(row.step, [] { const Local<Talker> talker; }) == row.notes);
    CHECK(notes_failing_in(row.step, [&] { room.create(); }) == row.notes);
    CHECK(notes_failing_in(row.step, [&] { list.emplace_back(); }) == row.notes);
    CHECK(room.create(3)->number == 3);
    room.free();
  }
}

TEST_CASE("after a throw in a placed object's last steps, the rest do not run") {
  for (const std::string step : {"before", "destroy"}) {
    Storage<Talker> room;
    room.create();
    CHECK(notes_failing_in(step, [&] { room.free(); }) ==
          (step == "before" ? "before" : "before destroy"));
  }
}

struct Plain : Class<Plain> {
  void do_create() { seen = number + bytes.back(); }

  int number;
  int seen;
  std::array<unsigned char, 40> bytes;
};

TEST_CASE("safe placement zeroes the instance before the constructor, and nothing beside it") {
  Bytes<256> room;
  soil(&room, sizeof room);
  const Place<Plain> spot = place_at<Plain>(&room.bytes.at(8), sizeof(Plain));
  const Plain* plain = spot.create();
  CHECK(address_of(plain) == address_of(&room) + 8);
  CHECK(plain->seen == 0);
  CHECK(std::ranges::count(plain->bytes, 0) == 40);
  CHECK(room.bytes.at(7) == std::byte{0xFF});
  CHECK(room.bytes.at(8 + sizeof(Plain)) == std::byte{0xFF});
  spot.free();
}

TEST_CASE("place_at refuses null, too few bytes and a misaligned address, and says which") {
  Bytes<256> room;
  const auto refusal = [](void* address, std::size_t size) -> std::string {
    try {
      static_cast<void>(place_at<Plain>(address, size));
    } catch (const std::invalid_argument& error) {
      return error.what();
    }
    return "";
  };
  CHECK(refusal(nullptr, 256).ends_with("Plain needs storage, not null"));
  CHECK(refusal(&room, 55).ends_with("Plain needs 56 bytes, and has 55"));
  CHECK(refusal(&room.bytes.at(4), 252).ends_with("needs an address that is a multiple of 8"));
  CHECK(refusal(&room, 56) == "");
}

struct alignas(128) OwnStorage : Class<OwnStorage> {
  static Object* new_instance(const ClassInfo& type) {
    note("new-instance");
    return inherited(type).new_instance();
  }
  void free_instance() override {
    note("free-instance");
    inherited().free_instance();
  }
  // NOLINTNEXTLINE(readability-convert-member-functions-to-static): it is a constructor.
  void do_create(std::unique_ptr<int> given, int& taken) { taken = *given; }
};

TEST_CASE("placement aligns, forwards its arguments, and skips new-instance and free-instance") {
  int taken = 0;
  CHECK(notes_of([&] {
          Local<OwnStorage> object(std::make_unique<int>(5), taken);
          CHECK(address_of(object.get()) % 128 == 0);
        }) == "");
  CHECK(taken == 5);
}

struct Pet : Unknown {
  virtual int legs() = 0;
};

struct Dog : Implements<Dog, Pet> {
  void do_create() { const Interface<Pet> lent = this; }
  void do_destroy() override { note("destroy"); }
  int legs() override { return 4; }
};

TEST_CASE("a placed object with interfaces has their table pointers, and a count of zero") {
  CHECK(notes_of([] {
          Local<Dog> dog;
          CHECK(dog->ref_count() == 0);
          Pet& pet = *dog;
          CHECK(pet.legs() == 4);
          note("use");
        }) == "use destroy");
}

struct Shape : Class<Shape> {
  [[nodiscard]] virtual int area() const { return 0; }
};

struct Square : Class<Square, Shape> {
  void do_create(int length) {
    side = length;
    pass("create");
  }
  [[nodiscard]] int area() const override { return side * side; }

  Field<int> side{"side"};
  Field<int> untouched{"untouched"};
};

TEST_CASE("fast placement sets the class pointer and runs the constructor") {
  FastStorage<Square> room;
  soil(&room, sizeof room);
  const Shape* shape = room.create(3);
  CHECK(shape == room.get());
  CHECK(&shape->class_info() == &class_of<Square>());
  CHECK(shape->area() == 9);
  CHECK(room.get()->untouched == 0);
  CHECK(room.create(4)->area() == 16);
  static_assert(sizeof room == sizeof(Square));
}

TEST_CASE("unchecked fast placement skips the hooks, the destructor and cleanup") {
  UncheckedFastStorage<Talker> room;
  CHECK(notes_of([&] {
          room.create();
          room.free();
        }) == "create");
  CHECK(notes_failing_in("create", [&] { room.create(); }) == "create");
}

}  // namespace
}  // namespace lifeline::test
