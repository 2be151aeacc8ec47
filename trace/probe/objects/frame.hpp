// Where the variables of a running call are.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "lifeline/record/vocabulary.hpp"
#include "probe/debug_info/debug_info.hpp"

namespace lifeline::probe {

/// One running call of a user's function, and the variables in it that refer to lifeline::Objects.
class Frame {
 public:
  /// Call on entry, before the function's body has run.
  Frame(const Function& function, Address address, Address first_slot);

  [[nodiscard]] Address address() const { return address_; }
  [[nodiscard]] Address code() const { return code_; }
  [[nodiscard]] record::Where where() const { return where_; }
  [[nodiscard]] Address slot_of(const Local& local) const {
    return (local.place == Local::Place::in_slot ? first_slot_ : address_) +
           static_cast<Address>(local.frame_offset);
  }

  /// The function is now waiting on the call at `code`, which is on the line `where`.
  void move_to(Address code, record::Where where);

  /// Records what has changed. `assigned_at` is the line of the changes, if that is known.
  void record_variables(record::Where assigned_at = {});

  /// Records that the variables are gone.
  void forget_variables();

  /// The object that this is a method call on; zero if it is not one.
  [[nodiscard]] record::ObjectId self() const;

  /// The name of the local that starts at `address`; empty if there is none.
  [[nodiscard]] std::string_view local_at(Address address) const;

 private:
  struct Watch {
    const Local* local;
    std::uint64_t number = 0;  // In the trace; zero while the trace does not show it.
    const void* value = nullptr;
  };

  [[nodiscard]] const void* read(const Local& local) const;
  static void forget(Watch& watch);

  const Function* function_;
  Address address_;
  Address first_slot_;
  Address code_ = 0;
  record::Where where_;
  std::vector<Watch> watches_;
};

}  // namespace lifeline::probe
