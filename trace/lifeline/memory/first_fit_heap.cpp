#include "lifeline/memory/first_fit_heap.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "lifeline/memory/poison.hpp"
#include "lifeline/record/recorder.hpp"

namespace lifeline {
namespace {

std::size_t checked_unit_size(std::size_t units, std::size_t size) {
  if (units > 0 && size >= 16 && std::has_single_bit(size)) return size;
  throw std::invalid_argument("a first-fit heap needs at least one unit, of 16, 32, 64... bytes");
}

}  // namespace

FirstFitHeap::FirstFitHeap(std::size_t units, std::size_t unit_size, record::Where where)
    : unit_size_(checked_unit_size(units, unit_size)),
      lengths_(units),
      storage_(nullptr, unit_size, unit_size, units),
      trace_(record::StoreKind::first_fit, "", unit_size) {
  detail::poison(storage_.first(), units * unit_size);
  if (record::recording()) trace_.grow(storage_.first(), units, units * unit_size, where);
}

FirstFitHeap::~FirstFitHeap() {
  if (free_units() != lengths_.size()) return;
  if (record::recording()) trace_.shrink(storage_.first());
  storage_.give_back();
}

void* FirstFitHeap::do_allocate(std::size_t size, std::size_t alignment) {
  const std::size_t units = size == 0 ? 1 : (size - 1) / unit_size_ + 1;
  std::size_t run = 0;  // Of free units, from an address that is aligned.
  for (std::size_t unit = 0; unit < lengths_.size();
       unit += std::max<std::size_t>(lengths_[unit], 1)) {
    const auto address = reinterpret_cast<std::uintptr_t>(storage_.first() + unit * unit_size_);
    run = lengths_[unit] == 0 && (run > 0 || address % alignment == 0) ? run + 1 : 0;
    if (run < units) continue;
    const std::size_t first = unit + 1 - units;
    lengths_[first] = units;
    void* storage = storage_.first() + first * unit_size_;
    detail::unpoison(storage, units * unit_size_);
    if (record::recording()) trace_.take(storage, units);
    return storage;
  }
  if (record::recording()) trace_.refuse(units);
  throw NoRoom("no room for " + std::to_string(units) + ": " + std::to_string(free_units()) +
               " free, at most " + std::to_string(longest_free_run()) + " in a row");
}

void FirstFitHeap::free(void* storage) {
  const std::size_t offset = reinterpret_cast<std::uintptr_t>(storage) -
                             reinterpret_cast<std::uintptr_t>(storage_.first());
  const std::size_t unit = offset / unit_size_;
  if (offset % unit_size_ != 0 || unit >= lengths_.size() || lengths_[unit] == 0) {
    throw std::invalid_argument("this storage is not in use in the first-fit heap");
  }
  if (record::recording()) trace_.give(storage);
  detail::poison(storage, lengths_[unit] * unit_size_);
  lengths_[unit] = 0;
}

std::size_t FirstFitHeap::free_units() const {
  std::size_t count = lengths_.size();
  for (const std::size_t length : lengths_) count -= length;
  return count;
}

std::size_t FirstFitHeap::longest_free_run() const {
  std::size_t longest = 0;
  std::size_t run = 0;
  for (std::size_t unit = 0; unit < lengths_.size();
       unit += std::max<std::size_t>(lengths_[unit], 1)) {
    run = lengths_[unit] == 0 ? run + 1 : 0;
    longest = std::max(longest, run);
  }
  return longest;
}

}  // namespace lifeline
