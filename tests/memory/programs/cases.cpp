// Usage: cases NAME. A comment `// NAME: KIND` says that the case has a finding of that kind on
// that line, and `// NAME: none` that it has none, even with an exception at any throw point but
// those of before-destruction, which are never safe.
#include <cstdlib>
#include <lifeline/memory.hpp>
#include <lifeline/ownership.hpp>
#include <string>
#include <string_view>

using namespace lifeline;

class Song : public Class<Song> {
  Field<std::string> title_{"title"};

 public:
  void do_create() { title_ = "a title that is too long to lie inside the string"; }
  void after_construction() override {}
  void play() {}
};

/// Its init throws.
class Album : public Class<Album> {
  Field<std::string> title_{"title"};
  int tracks_ = std::stoi("many");
};

class Point : public Class<Point> {
  Field<int> x_{"x"};

 public:
  void do_create(int x) { x_ = x; }
};

struct Pet : Unknown {
  virtual void play() = 0;
};

class Dog : public Implements<Dog, Pet> {
 public:
  void play() override {}
};

class Ticket : public Pooled<Ticket> {
 public:
  Field<Song*> song{"song"};
  void do_destroy() override { free(song); }
  void punch() {}
};

class SeasonTicket : public Class<SeasonTicket, Ticket> {
  Field<int> games_{"games"};
};

class Sheet : public Class<Sheet, FactoryObject> {
 public:
  Field<Song*> song{"song"};
  void add() {}
};

struct Seat {
  Field<int> row{"row"};
};

void placed() {  // placed: none
  Local<Song> local;
  local->play();
  Storage<Song> room;
  for (int i = 0; i < 2; ++i) {
    Song* song = room.create();
    try_finally([&] { song->play(); }, [&] { room.free(); });
  }
  Bytes<64> bytes;
  place<Song>(bytes).create();
  place<Song>(bytes).free();
  place_at<Point>(&bytes, sizeof bytes).create(1);
  place<Point>(bytes).free();
  Local<Dog> dog;
  dog->play();
}

void init_throws() {  // init-throws: none
  Storage<Album> room;
  NodeList<Album> albums;
  for (int i = 0; i < 4; ++i) {
    try {
      i < 2 ? room.create() : &albums.emplace_back();
    } catch (const std::exception&) {
    }
  }
}

void fast() {  // fast: none
  FastStorage<Point> room;
  room.create(1);
  room.create(2);
  room.free();
  room.create(3);
}

void listed() {  // listed: none
  NodeList<Song> songs;
  songs.emplace_back();
  songs.emplace_front();
  songs.pop_back();
  songs.emplace_back().play();
  NodeList<Song> moved = std::move(songs);
  moved.clear();
  moved.shrink_to_fit();
  moved.emplace_back();
}

void pooled() {  // pooled: none
  for (int i = 0; i < 2; ++i) {
    Ticket* ticket = Ticket::create();
    try_finally([&] { ticket->song = Song::create(); }, [&] { free(ticket); });
    free(SeasonTicket::create());
    Ticket::pool().release_empty_chunks();
  }
  RecordPool<Record<Seat>> seats;
  seats.free(seats.make());
  seats.free(seats.make());
}

void recycled() {  // recycled: none
  Factory<Sheet> sheets(2);
  for (int i = 0; i < 2; ++i) {
    Sheet* sheet = sheets.request();
    try_finally([&] { sheets.grow(1); }, [&] { sheet->recycle_self(); });
  }
  sheets.close();
  try {
    sheets.request()->add();
  } catch (const FactoryError&) {
  }
}

void first_fit() {  // first-fit: none
  FirstFitHeap heap(8);
  RecordPool<Record<Seat>> seats;
  seats.pool().draw_on(heap, 2);
  seats.free(seats.make());
  try {
    heap.free(heap.allocate(128));
  } catch (const NoRoom&) {
  }
}

/// Hands out the slots of a pool, as the chunks of another.
struct Slots : std::pmr::memory_resource {
  Pool pool{"chunk", 256};
  void* do_allocate(std::size_t, std::size_t) override { return pool.allocate(); }
  void do_deallocate(void* slot, std::size_t, std::size_t) override { pool.deallocate(slot); }
  bool do_is_equal(const memory_resource&) const noexcept override { return false; }
};

void nested() {  // nested: none
  Slots slots;
  Ticket::pool().draw_on(slots, 1);
  for (int i = 0; i < 2; ++i) {
    free(Ticket::create());
    Ticket::pool().release_empty_chunks();
  }
}

void held() {  // held: none
  static Ticket* ticket = Ticket::create();
  ticket->song = Song::create();
  static auto* list = new NodeList<Ticket>;
  Ticket& listed = list->emplace_back();
  listed.song = Song::create();
  static auto* sheets = new Factory<Sheet>(1);
  Sheet* sheet = sheets->request();
  try_finally([&] { sheet->song = Song::create(); }, [&] { sheet->recycle_self(); });
}

void placed_unfreed() {
  Storage<Song> room;
  room.create();
}  // placed-unfreed: skipped-destructor

void placed_over() {
  Storage<Song> room;
  room.create();
  room.create();  // placed-over: overwritten-object
  room.free();
}

void placed_twice() {
  Storage<Song> room;
  room.create();
  room.free();
  room.free();  // placed-twice: double-free
}

void placed_used() {
  Storage<Song> room;
  Song* song = room.create();
  room.free();
  song->play();  // placed-used: use-after-free
}

void placed_to_heap() {
  Storage<Song> room;
  free(room.create());  // placed-to-heap: invalid-free
}

void placed_to_pool() {
  Storage<Ticket> room;
  free(room.create());  // placed-to-pool: invalid-free
}

void fast_unchecked() {
  UncheckedFastStorage<Song> room;
  room.create();
  room.free();  // fast-unchecked: skipped-destructor
}

void node_used() {
  NodeList<Song> songs;
  Song& song = songs.emplace_back();
  songs.pop_back();
  song.play();  // node-used: use-after-free
}

class Stubborn : public Class<Stubborn, Song> {
 public:
  void before_destruction() override { throw std::logic_error("not yet"); }
};

void node_stranded() {
  NodeList<Stubborn> songs;
  songs.emplace_back();
  songs.pop_back();  // node-stranded: skipped-destructor
}

void node_to_heap() {
  NodeList<Song> songs;
  free(&songs.emplace_back());  // node-to-heap: invalid-free
}

void node_to_pool() {
  NodeList<Ticket> tickets;
  free(&tickets.emplace_back());  // node-to-pool: invalid-free
}

void pooled_lost() {
  Ticket::create()->punch();  // pooled-lost: leak
}

void pooled_twice() {
  Ticket* ticket = Ticket::create();
  free(ticket);
  free(ticket);  // pooled-twice: double-free
}

void pooled_used() {
  Ticket* ticket = Ticket::create();
  free(ticket);
  Ticket::pool().release_empty_chunks();
  ticket->punch();  // pooled-used: use-after-free
}

void record_twice() {
  RecordPool<Record<Seat>> seats;
  Record<Seat>* seat = seats.make();
  seats.free(seat);
  seats.free(seat);  // record-twice: double-free
}

void record_astray() {
  RecordPool<Record<Seat>> stalls;
  RecordPool<Record<Seat>> circle;
  circle.free(stalls.make());  // record-astray: invalid-free
}

void unrecycled() {
  Factory<Sheet> sheets(2);
  sheets.request()->add();
}  // unrecycled: unrecycled

void closed_early() {
  Factory<Sheet> sheets(2);
  sheets.request()->add();
  sheets.close();  // closed-early: unrecycled
}

void recycled_twice() {
  Factory<Sheet> sheets(1);
  Sheet* sheet = sheets.request();
  sheet->recycle_self();
  sheet->recycle_self();  // recycled-twice: double-free
}

void recycled_used() {
  Factory<Sheet> sheets(1);
  Sheet* sheet = sheets.request();
  sheet->recycle_self();
  sheet->add();  // recycled-used: use-after-free
}

void wrong_factory() {
  Factory<Sheet> ours(1);
  Factory<Sheet> theirs(1);
  Sheet* sheet = ours.request();
  try_finally([&] { theirs.recycle(sheet); },  // wrong-factory: invalid-free
              [&] { sheet->recycle_self(); });
}

void requested_freed() {
  Factory<Sheet> sheets(1);
  Sheet* sheet = sheets.request();
  try_finally([&] { free(sheet); },  // requested-freed: invalid-free
              [&] { sheet->recycle_self(); });
}

struct Case {
  std::string_view name;
  void (*run)();
};

constexpr Case kCases[] = {
    {"placed", placed},
    {"init-throws", init_throws},
    {"fast", fast},
    {"listed", listed},
    {"pooled", pooled},
    {"recycled", recycled},
    {"first-fit", first_fit},
    {"nested", nested},
    {"held", held},
    {"placed-unfreed", placed_unfreed},
    {"placed-over", placed_over},
    {"placed-twice", placed_twice},
    {"placed-used", placed_used},
    {"placed-to-heap", placed_to_heap},
    {"placed-to-pool", placed_to_pool},
    {"fast-unchecked", fast_unchecked},
    {"node-used", node_used},
    {"node-stranded", node_stranded},
    {"node-to-heap", node_to_heap},
    {"node-to-pool", node_to_pool},
    {"pooled-lost", pooled_lost},
    {"pooled-twice", pooled_twice},
    {"pooled-used", pooled_used},
    {"record-twice", record_twice},
    {"record-astray", record_astray},
    {"unrecycled", unrecycled},
    {"closed-early", closed_early},
    {"recycled-twice", recycled_twice},
    {"recycled-used", recycled_used},
    {"wrong-factory", wrong_factory},
    {"requested-freed", requested_freed},
};

int main(int /*count*/, char** arguments) {
  for (const Case& next : kCases) {
    if (next.name != arguments[1]) continue;
    try {
      next.run();
    } catch (const std::logic_error&) {
    }
    return 0;
  }
  std::abort();
}
