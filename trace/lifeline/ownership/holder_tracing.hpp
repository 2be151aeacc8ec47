// The events of holders: the variables, members and elements that keep or watch an object. All of
// it is called only while `recording()`.
//
// A count is changed here, under the same lock as its event is written. So a trace has the counts
// of all threads in their true order, and no release comes after the object's end.
#pragma once

#include <cstddef>
#include <cstdint>

#include "lifeline/ownership/count.hpp"
#include "lifeline/record/vocabulary.hpp"
#include "lifeline/record/where.hpp"

namespace lifeline::detail {

/// A holder and what it holds. Holders are known by their addresses, and so are no larger for
/// being traced.
struct Holding {
  const void* holder;  ///< Null for the count that an object has while it is constructed.
  record::Link link;
  record::ObjectId target;
  std::size_t item = 0;  ///< If `holder` is an object list, the number of the item.

  /// Null if the link is not counted, or if `is_dangling`.
  CountWord* word = nullptr;
  bool is_dangling = false;  ///< The count lies in an object that is gone.
};

enum class Parting : std::uint8_t {
  cleared,   ///< The holder is left null.
  replaced,  ///< It has another value already.
  ended,     ///< It is being destroyed.
};

/// `is_new_count` says that the count has just been allocated.
void trace_retain(const Holding& holding, record::Where where, bool is_new_count = false) noexcept;

/// Returns whether the count has run out.
bool trace_let_go(const Holding& holding, Parting parting, record::Where where = {}) noexcept;

/// `holding.holder` has taken over from `source`, which is null now.
void trace_move(const Holding& holding, const void* source, bool is_assignment) noexcept;

/// A lock of the weak holder `watcher`. Returns whether `result` has its count; it has none if its
/// `word` is null.
bool trace_lock(const Holding& watcher, const Holding& result, record::Where where) noexcept;

/// For a holder that is null as it is destroyed.
void forget_holder(const void* holder) noexcept;

/// For the probe, after a call has started or ended: that may have made a temporary a parameter,
/// or handed a result or a vector to another variable.
void rename_holders() noexcept;

}  // namespace lifeline::detail
