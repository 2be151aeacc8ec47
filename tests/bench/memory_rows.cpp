// The rows about where objects live and what owns them. Recording is compiled out.
#include <dlfcn.h>

#include <boost/pool/pool.hpp>
#include <cstddef>
#include <list>
#include <memory>
#include <stdexcept>
#include <vector>

#include "measure/race.hpp"
#include "measure/small_work.hpp"
#include "rows.hpp"

namespace lifeline::bench {
namespace {

using benchmark::State;
using measure::Integer;
using measure::PlainInteger;
using measure::use;

constexpr int kAlive = 1000;

template <auto kWork>
void repeat(State& state) {
  constexpr int kBatch = 256;
  while (state.KeepRunningBatch(kBatch)) {
    for (int i = 0; i < kBatch; i += 8) measure::eight_times([] { kWork(); });
  }
}

/// Loaded by hand: linking it would replace malloc in the other rows too.
struct Mimalloc {
  void* (*allocate)(std::size_t);
  void (*release)(void*);
};

const Mimalloc& mimalloc() {
  static const Mimalloc kFunctions = [] {
    void* library = dlopen("libmimalloc.so.2", RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) throw std::runtime_error("mimalloc is not installed");
    return Mimalloc{reinterpret_cast<void* (*)(std::size_t)>(dlsym(library, "mi_malloc")),
                    reinterpret_cast<void (*)(void*)>(dlsym(library, "mi_free"))};
  }();
  return kFunctions;
}

/// Makes `count` objects, then ends them all. The compiler cannot know their class by then.
void churn(State& state, int count, auto make, auto end) {
  std::vector<decltype(make(0))> alive(static_cast<std::size_t>(count));
  while (state.KeepRunningBatch(count)) {
    for (int number = 0; auto& object : alive) object = make(number++);
    use(alive.data());
    for (auto* object : alive) end(object);
  }
}

void churn_plain(State& state, auto allocate, auto release) {
  churn(
      state, kAlive, [&](int number) { return new (allocate()) PlainInteger(number); },
      [&](PlainInteger* object) {
        object->~PlainInteger();
        release(object);
      });
}

void churn_in_boost_pool(State& state) {
  boost::pool<> pool(sizeof(PlainInteger));
  churn_plain(state, [&] { return pool.malloc(); }, [&](void* storage) { pool.free(storage); });
}

void churn_in_mimalloc(State& state) {
  const Mimalloc heap = mimalloc();
  churn_plain(state, [&] { return heap.allocate(sizeof(PlainInteger)); }, heap.release);
}

void churn_in_pool(State& state) {
  Pool pool("PlainInteger", sizeof(PlainInteger), alignof(PlainInteger));
  churn_plain(
      state, [&] { return pool.allocate(); }, [&](void* storage) { pool.deallocate(storage); });
}

/// A class for each count, so that each has a pool of its own.
template <int kCount>
class PooledInteger : public Pooled<PooledInteger<kCount>> {
 public:
  void do_create(int number) { value = number; }
  int value;
};

template <int kCount>
void churn_in_class_pool(State& state) {
  churn(
      state, kCount, [](int number) { return PooledInteger<kCount>::create(number); },
      [](PooledInteger<kCount>* object) { free(object); });
}

void fill_pointer_list(State& state) {
  std::list<Integer*> list;
  while (state.KeepRunningBatch(kAlive)) {
    for (int number = 0; number < kAlive; ++number) list.push_back(Integer::create(number));
    use(&list);
    int sum = 0;
    for (const Integer* object : list) sum += object->value;
    use(&sum);
    for (Integer* object : list) free(object);
    list.clear();
  }
}

void fill_node_list(State& state) {
  NodeList<Integer> list;
  while (state.KeepRunningBatch(kAlive)) {
    for (int number = 0; number < kAlive; ++number) list.emplace_back(number);
    use(&list);
    int sum = 0;
    for (const Integer& object : list) sum += object.value;
    use(&sum);
    list.clear();
  }
}

class InMimalloc : public Class<InMimalloc, FactoryObject> {
 public:
  static Object* new_instance(const ClassInfo& type) {
    return type.init_instance(mimalloc().allocate(type.instance_size));
  }
  void free_instance() override { mimalloc().release(cleanup_instance()); }
};

template <void (measure::Race::*kDay)()>
void run_days(State& state) {
  static measure::Race race;
  race.shuffle();
  while (state.KeepRunning()) (race.*kDay)();
}

void copy(State& state, const auto& pointer) {
  measure::become_threaded();
  while (state.KeepRunning()) measure::copy_and_drop(pointer);
}

void copy_shared_ptr(State& state) { copy(state, std::make_shared<PlainInteger>(1)); }

template <class T, class Count>
void copy_shared(State& state) {
  copy(state, Shared<T, Count>::make(1));
}

using measure::Race;

const Rows kMemoryRows = {
    {"untraced_vs_new_delete", 0.9, repeat<measure::new_and_delete>,
     repeat<measure::create_and_free>},
    {"stack_safe_vs_heap", 10, repeat<measure::create_and_free>, repeat<measure::place_safely>},
    {"stack_fast_vs_local", 0.85, repeat<measure::make_plain_local>, repeat<measure::place_fast>},
    {"stack_fast_vs_heap", {}, repeat<measure::create_and_free>, repeat<measure::place_fast>},
    {"node_list_vs_pointer_list", 3, fill_pointer_list, fill_node_list},
    {"pool_vs_boost_pool", 1, churn_in_boost_pool, churn_in_class_pool<kAlive>},
    {"pool_vs_mimalloc", 2, churn_in_mimalloc, churn_in_class_pool<kAlive>},
    {"raw_pool_vs_boost_pool", {}, churn_in_boost_pool, churn_in_pool},
    {"pool_50k_vs_500k", {}, churn_in_class_pool<50'000>, churn_in_class_pool<500'000>},
    {"factory_vs_create", 50, run_days<&Race::create_for_a_day<>>,
     run_days<&Race::recycle_for_a_day>},
    {"factory_vs_mimalloc",
     {},
     run_days<&Race::create_for_a_day<InMimalloc>>,
     run_days<&Race::recycle_for_a_day>},
    {"shared_vs_shared_ptr", 1, copy_shared_ptr, copy_shared<measure::CountedInteger, CountInBase>},
    {"shared_vs_shared_ptr", 1, copy_shared_ptr, copy_shared<Integer, CountBeside>},
    {"shared_vs_shared_ptr", 1, copy_shared_ptr, copy_shared<Integer, CountHidden>},
};

}  // namespace
}  // namespace lifeline::bench
