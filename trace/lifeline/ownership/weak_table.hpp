// How a weak pointer outlives its object, wherever the count is.
//
// A count in the object goes with the object's storage, so a weak pointer cannot ask the count
// whether it still exists. It asks an anchor, which a table finds from the count's address. The
// last release cuts the anchor loose before it frees the object, under the lock that a weak pointer
// holds while it tries the count. An object that is never watched pays for none of this.
#pragma once

#include <mutex>

#include "lifeline/ownership/count.hpp"
#include "lifeline/record/vocabulary.hpp"

namespace lifeline::detail {

struct Anchor;

/// For a caller that has a strong reference. Null if the object is being destroyed.
Anchor* anchor_to(CountWord& word, record::ObjectId id);

void share_anchor(Anchor& anchor) noexcept;
void drop_anchor(Anchor& anchor) noexcept;

/// The object's id in the trace, which outlasts its address.
record::ObjectId id_of(const Anchor& anchor) noexcept;

/// If the result owns its lock, the count stays in place for as long as it does. If not, the count
/// is gone.
[[nodiscard]] std::unique_lock<std::mutex> pin(const Anchor& anchor) noexcept;

/// For the release that has brought a watched count to zero.
void cut_anchor(const CountWord& word) noexcept;

}  // namespace lifeline::detail
