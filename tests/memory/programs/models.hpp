// Each model is one place beside a plain account of what it should hold. Its `step` does one random
// operation on both, and compares them.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <lifeline/memory.hpp>
#include <random>
#include <string>
#include <vector>

#include "faults.hpp"

using namespace lifeline;

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  std::size_t below(std::size_t limit) { return engine_() % limit; }

  /// Takes a random element out.
  template <class T>
  T draw(std::vector<T>& all) {
    std::swap(all[below(all.size())], all.back());
    const T drawn = all.back();
    all.pop_back();
    return drawn;
  }

 private:
  std::minstd_rand engine_;
};

inline bool is_aligned(const void* address, std::size_t alignment) {
  return reinterpret_cast<std::uintptr_t>(address) % alignment == 0;
}

/// Counts the instances that have had init and no cleanup.
struct Census {
  static inline std::size_t living = 0;
  Census() { ++living; }
  ~Census() { --living; }
};

/// It can fail in init, twice in its constructor, and in after-construction.
struct Item : Class<Item> {
  void do_create(std::size_t its_key) {
    expect(key == 0 && ballast.back() == 0);
    key = its_key;
    ballast.fill(1);
    text = std::string(40, 'x');
    step_point();
  }
  void after_construction() override { step_point(); }

  Field<Census> census;
  Field<std::string> text;
  int fragile = step_point();
  std::size_t key;
  std::array<char, 900> ballast;
};

class PoolModel {
 public:
  explicit PoolModel(Dice& dice)
      : size_(300 + dice.below(1800)),
        alignment_(std::size_t{1} << dice.below(10)),
        pool_("model", size_, alignment_) {}
  ~PoolModel() {
    for (const Slot& slot : out_) pool_.deallocate(slot.bytes);
  }

  void step(Dice& dice) {
    const std::size_t choice = dice.below(16);
    if (choice == 0) {
      release();
    } else if (choice < 9 || out_.empty()) {
      take(static_cast<char>(dice.below(100)));
    } else {
      const Slot slot = dice.draw(out_);
      expect(slot.bytes[0] == slot.mark && std::memcmp(slot.bytes, slot.bytes + 1, size_ - 1) == 0);
      pool_.deallocate(slot.bytes);
      stack_.push_back({slot.bytes, slot.chunk, 0});
    }
    expect(pool_.in_use() == out_.size() && pool_.capacity() == out_.size() + stack_.size());
  }

 private:
  struct Slot {
    char* bytes;
    const char* chunk;
    char mark;
  };

  void take(char mark) {
    char* bytes = nullptr;
    if (!attempt([&] { bytes = static_cast<char*>(pool_.allocate()); })) return;
    if (stack_.empty()) {
      for (std::size_t i = pool_.capacity() - out_.size(); i-- > 0;)
        stack_.push_back({bytes + i * pool_.slot_size(), bytes, 0});
    }
    expect(bytes == stack_.back().bytes && is_aligned(bytes, alignment_));
    std::memset(bytes, mark, size_);
    out_.push_back({bytes, stack_.back().chunk, mark});
    stack_.pop_back();
  }

  void release() {
    std::size_t empty_chunks = 0;
    std::erase_if(stack_, [&](const Slot& slot) {
      if (std::ranges::count(out_, slot.chunk, &Slot::chunk) > 0) return false;
      if (slot.bytes == slot.chunk) ++empty_chunks;
      return true;
    });
    expect(attempt([&] { expect(pool_.release_empty_chunks() == empty_chunks); }));
  }

  std::size_t size_;
  std::size_t alignment_;
  Pool pool_;
  std::vector<Slot> out_;
  std::vector<Slot> stack_;
};

/// An object, and the key that it was made with.
struct Entry {
  const Item* item;
  std::size_t key;
};

struct PooledItem : Pooled<PooledItem, Item> {};
struct LargerItem : Class<LargerItem, PooledItem> {
  std::array<char, 64> more;
};

class ClassPoolModel {
 public:
  explicit ClassPoolModel(Dice& /*dice*/) {}
  ~ClassPoolModel() {
    for (const Entry& entry : entries_) free(static_cast<const PooledItem*>(entry.item));
    PooledItem::pool().release_empty_chunks();
  }

  void step(Dice& dice) {
    const std::size_t choice = dice.below(16);
    if (choice == 0) {
      PooledItem::pool().release_empty_chunks();
    } else if (choice < 10 || entries_.empty()) {
      const std::size_t key = dice.below(1000);
      const Item* item = nullptr;
      if (attempt([&] { item = key % 4 == 0 ? LargerItem::create(key) : PooledItem::create(key); }))
        entries_.push_back({item, key});
    } else {
      free(dice.draw(entries_).item);
    }
    std::size_t pooled = 0;
    for (const Entry& entry : entries_) {
      expect(entry.item->key == entry.key);
      if (entry.key % 4 != 0) ++pooled;
    }
    expect(PooledItem::pool().in_use() == pooled && Census::living == entries_.size());
  }

 private:
  std::vector<Entry> entries_;
};

class ListModel {
 public:
  explicit ListModel(Dice& /*dice*/) {}

  void step(Dice& dice) {
    const std::size_t choice = dice.below(32);
    const auto index = static_cast<long>(dice.below(entries_.size() + 1));
    const auto position = std::next(list_.begin(), index);
    if (choice == 0) {
      list_.swap(other_);
      entries_.swap(other_entries_);
    } else if (choice == 1) {
      list_ = std::move(other_);
      entries_ = std::exchange(other_entries_, {});
    } else if (choice < 4) {
      list_.shrink_to_fit();
    } else if (choice < 20 || position == list_.end()) {
      const std::size_t key = dice.below(1000);
      const Item* item = nullptr;
      if (attempt([&] { item = &*list_.emplace(position, key); }))
        entries_.insert(entries_.begin() + index, {item, key});
    } else {
      const auto next = list_.erase(position);
      expect(next == std::next(list_.begin(), index));
      entries_.erase(entries_.begin() + index);
    }
    compare(list_, entries_);
    compare(other_, other_entries_);
    expect(Census::living == entries_.size() + other_entries_.size());
  }

 private:
  static void compare(const NodeList<Item>& list, const std::vector<Entry>& entries) {
    auto at = list.begin();
    for (const Entry& entry : entries) {
      expect(&*at == entry.item && at->key == entry.key);
      const auto before = at++;
      expect(std::prev(at) == before);
    }
    expect(at == list.end() && list.size() == entries.size());
    expect(list.pool().in_use() == entries.size());
  }

  NodeList<Item> list_;
  NodeList<Item> other_;
  std::vector<Entry> entries_;
  std::vector<Entry> other_entries_;
};

/// Its places touch each other, so a write beyond one lands in the next.
class PlacementModel {
 public:
  explicit PlacementModel(Dice& dice) {
    set_dialect(dice.below(2) == 0 ? Dialect::delphi : Dialect::fpc);
  }
  ~PlacementModel() {
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      if (keys_[i] != 0) spot(i).free();
    }
  }

  void step(Dice& dice) {
    const std::size_t index = dice.below(keys_.size());
    const std::size_t key = 1 + dice.below(1000);
    if (key % 4 == 0) {
      attempt([&] { expect(Local<Item>(key)->key == key); });
    } else if (keys_[index] != 0) {
      spot(index).free();
      keys_[index] = 0;
    } else if (attempt([&] { spot(index).create(key); })) {
      keys_[index] = key;
    }
    std::size_t living = 0;
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      if (keys_[i] == 0) continue;
      expect(spot(i).get()->key == keys_[i] && spot(i).get()->ballast.back() == 1);
      ++living;
    }
    expect(Census::living == living);
  }

 private:
  Place<Item> spot(std::size_t index) {
    return place_at<Item>(&room_.bytes[index * sizeof(Item)], sizeof(Item));
  }

  std::array<std::size_t, 5> keys_{};
  Bytes<5 * sizeof(Item)> room_;
};

struct Sheet : Class<Sheet, FactoryObject> {
  void init() override {
    text = std::string(40, 'x');
    step_point();
  }
  void done() override { step_point(); }

  Field<Census> census;
  Field<std::string> text;
  int fragile = step_point();
  std::size_t key;
};

class FactoryModel {
 public:
  explicit FactoryModel(Dice& /*dice*/) {}
  ~FactoryModel() {
    for (const Lent& lent : out_) lent.sheet->recycle_self();
  }

  void step(Dice& dice) {
    const std::size_t choice = dice.below(16);
    if (choice == 0) {
      expect(is_refused([&] { factory_.close(); }) == !out_.empty());
      if (out_.empty()) stack_.clear();
    } else if (choice < 3) {
      const std::size_t count = dice.below(4);
      if (attempt([&] { factory_.grow(count); })) stack_.resize(stack_.size() + count);
    } else if (choice < 10 || out_.empty()) {
      request(dice.below(1000));
    } else {
      const Lent lent = dice.draw(out_);
      expect(is_refused([&] { other_.recycle(lent.sheet); }));
      attempt([&] { lent.sheet->recycle_self(); });
      expect(is_refused([&] { lent.sheet->recycle_self(); }));
      stack_.push_back(lent);
    }
    for (const Lent& lent : out_) expect(lent.sheet->key == lent.key);
    expect(factory_.out() == out_.size() && factory_.available() == stack_.size());
    expect(Census::living == out_.size() + stack_.size());
  }

 private:
  struct Lent {
    Sheet* sheet = nullptr;  ///< Null until it has been out.
    std::size_t key = 0;
  };

  static bool is_refused(auto action) {
    try {
      action();
    } catch (const FactoryError&) {
      return true;
    }
    return false;
  }

  void request(std::size_t key) {
    Sheet* sheet = nullptr;
    const auto ask = [&] { sheet = factory_.request(); };
    if (stack_.empty()) expect(is_refused(ask));
    if (stack_.empty() || !attempt(ask)) return;
    expect(stack_.back().sheet == nullptr || stack_.back().sheet == sheet);
    expect(sheet->key == stack_.back().key && sheet->factory() == &factory_);
    stack_.pop_back();
    sheet->key = key;
    out_.push_back({sheet, key});
  }

  Factory<Sheet> factory_{0};
  Factory<Sheet> other_{0};
  std::vector<Lent> out_;
  std::vector<Lent> stack_;
};

/// The account is a string with a dot for each free unit. It fails by running out of room.
class FirstFitModel {
 public:
  explicit FirstFitModel(Dice& /*dice*/) : base_(static_cast<char*>(heap_.allocate(1))) {
    heap_.free(base_);
  }
  ~FirstFitModel() {
    for (const Run& run : runs_) heap_.free(base_ + run.first * 16);
  }

  void step(Dice& dice) {
    if (dice.below(8) < 5 || runs_.empty()) {
      allocate(1 + dice.below(100), std::size_t{1} << dice.below(4));
    } else {
      const Run run = dice.draw(runs_);
      heap_.free(base_ + run.first * 16);
      map_.replace(run.first, run.units, run.units, '.');
    }
    expect(heap_.free_units() == static_cast<std::size_t>(std::ranges::count(map_, '.')));
    expect(find(heap_.longest_free_run(), 1) != kNowhere);
    expect(find(heap_.longest_free_run() + 1, 1) == kNowhere);
  }

 private:
  struct Run {
    std::size_t first;
    std::size_t units;
  };
  static constexpr std::size_t kNowhere = std::string::npos;

  [[nodiscard]] std::size_t find(std::size_t units, std::size_t stride) const {
    for (std::size_t first = 0; first + units <= map_.size(); first += stride) {
      if (map_.find('#', first) >= first + units) return first;
    }
    return kNowhere;
  }

  void allocate(std::size_t size, std::size_t stride) {
    const std::size_t units = (size + 15) / 16;
    const std::size_t first = find(units, stride);
    try {
      void* storage = heap_.allocate(size, stride * 16);
      expect(first != kNowhere && storage == base_ + first * 16);
      std::memset(storage, 1, size);
      map_.replace(first, units, units, '#');
      runs_.push_back({first, units});
    } catch (const NoRoom&) {
      expect(first == kNowhere);
    }
  }

  FirstFitHeap heap_{40};
  char* base_;
  std::string map_ = std::string(40, '.');
  std::vector<Run> runs_;
};
