#include "probe/hooks/exception_table.hpp"

#include <cxxabi.h>

#include <algorithm>
#include <exception>
#include <optional>
#include <vector>

// What the linker puts in place of __cxa_call_terminate. A build without recording has none.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): the linker's name.
extern "C" [[gnu::weak]] void __wrap___cxa_call_terminate(void* exception) noexcept;

namespace lifeline::probe {
namespace {

/// Reads the numbers of a table, one after another.
struct TableCursor {
  Address place;

  std::uint8_t byte() { return load<std::uint8_t>(place++); }

  std::uint64_t unsigned_leb() {
    std::uint64_t value = 0;
    for (unsigned shift = 0;; shift += 7) {
      const std::uint64_t next = byte();
      value |= (next & 0x7FU) << shift;
      if (next < 0x80) return value;
    }
  }

  std::int64_t signed_leb() {
    const Address start = place;
    const std::uint64_t value = unsigned_leb();
    const std::uint64_t sign = std::uint64_t{1} << (7 * (place - start) - 1);
    return static_cast<std::int64_t>((value ^ sign) - sign);
  }
};

Address displaced(Address base, Address displacement) {
  return base + static_cast<Address>(load<std::int32_t>(displacement));
}

class HandlerTable {
 public:
  struct Site {
    Address landing;  ///< Zero if there is nothing to do in this function.
    Address action;   ///< Zero if there are only destructors to run.
    Address end;      ///< Just after the last of its calls.
  };

  explicit HandlerTable(const WaitingFrame& frame) : entry_(frame.entry) {
    TableCursor cursor{frame.table};
    if (cursor.byte() != kOmitted) return;
    type_encoding_ = cursor.byte();
    if (type_encoding_ != kOmitted) {
      if (type_encoding_ != kAbsolute && type_encoding_ != kIndirect) return;
      const std::uint64_t distance = cursor.unsigned_leb();
      types_ = cursor.place + distance;
    }
    if (cursor.byte() != kUnsignedLeb) return;
    const std::uint64_t size = cursor.unsigned_leb();
    sites_ = {cursor.place, size};
  }

  /// A call from which no exception may come has no entry. Nor has any, if the table is in an
  /// encoding that is not known here.
  [[nodiscard]] std::optional<Site> site_at(Address code) const {
    for (TableCursor cursor{sites_.start}; cursor.place < sites_.end();) {
      const Extent calls{entry_ + cursor.unsigned_leb(), cursor.unsigned_leb()};
      const std::uint64_t landing = cursor.unsigned_leb();
      const std::uint64_t action = cursor.unsigned_leb();
      if (!calls.contains(code)) continue;
      return Site{landing != 0 ? entry_ + landing : 0, action != 0 ? sites_.end() + action - 1 : 0,
                  calls.end()};
    }
    return std::nullopt;
  }

  /// Goes through the handlers around a call, the innermost first.
  [[nodiscard]] Reception search(Address action, const std::type_info& thrown) const {
    while (action != 0) {
      TableCursor cursor{action};
      const std::int64_t filter = cursor.signed_leb();
      if (filter < 0) return Reception::refused;  // A dynamic exception specification.
      if (filter > 0) {
        const std::type_info* type = type_numbered(static_cast<std::size_t>(filter));
        if (type == nullptr || *type == thrown || *type == typeid(std::exception)) {
          return Reception::caught;
        }
      }
      const Address link = cursor.place;
      const std::int64_t distance = cursor.signed_leb();
      action = distance != 0 ? link + static_cast<Address>(distance) : 0;
    }
    return Reception::passes;
  }

 private:
  static constexpr std::uint8_t kUnsignedLeb = 0x01;
  static constexpr std::uint8_t kAbsolute = 0x03;
  static constexpr std::uint8_t kIndirect = 0x9B;
  static constexpr std::uint8_t kOmitted = 0xFF;

  /// Null for `catch (...)`.
  [[nodiscard]] const std::type_info* type_numbered(std::size_t number) const {
    const Address slot = types_ - number * sizeof(std::uint32_t);
    Address type = load<std::uint32_t>(slot);
    if (type != 0 && type_encoding_ == kIndirect) type = load(displaced(slot, slot));
    return reinterpret_cast<const std::type_info*>(pointer_to(type));
  }

  Address entry_;
  std::uint8_t type_encoding_ = kOmitted;
  Address types_ = 0;
  Extent sites_;
};

#ifdef __aarch64__
constexpr std::size_t kCallSize = 4;
constexpr std::size_t kInstructionAlignment = 4;

/// Whether the instruction at `place` is a `bl` to `function`.
bool is_call_of(Address function, Address place) {
  constexpr std::uint32_t kBranchWithLink = 0b100101;
  const auto instruction = load<std::uint32_t>(place);
  // The low 26 bits are a signed number of instructions.
  const std::int64_t distance = static_cast<std::int32_t>(instruction << 6U) / 16;
  return instruction >> 26U == kBranchWithLink &&
         place + static_cast<Address>(distance) == function;
}
#else
constexpr std::size_t kCallSize = 5;
constexpr std::size_t kInstructionAlignment = 1;

/// Whether the bytes at `place` are an x86-64 `call` of `function`.
bool is_call_of(Address function, Address place) {
  constexpr std::uint8_t kCall = 0xE8;
  return load<std::uint8_t>(place) == kCall && displaced(place + kCallSize, place + 1) == function;
}
#endif

/// The instructions in `code` that call `function`.
template <class Signature>
std::vector<Address> calls_of(Signature* function, CodeRange code) {
  std::vector<Address> calls;
  for (Address place = code.start; place + kCallSize <= code.end; place += kInstructionAlignment) {
    if (is_call_of(reinterpret_cast<Address>(function), place)) calls.push_back(place);
  }
  return calls;
}

}  // namespace

Reception reception_in(const WaitingFrame& frame, const std::type_info& thrown) {
  if (frame.table == 0) return Reception::passes;
  const HandlerTable table(frame);
  const auto site = table.site_at(frame.code);
  if (!site) return Reception::refused;
  if (site->landing == 0) return Reception::passes;
  const Reception found = table.search(site->action, thrown);
  if (found == Reception::refused) return found;
  if (frame.end == 0) return found == Reception::caught ? Reception::refused : found;

  // The table does not say that a handler throws again, nor that a noexcept function terminates
  // once none of its handlers has matched. The code from the landing place onwards does.
  const CodeRange rest{site->landing, frame.end};
  if (found == Reception::caught) {
    std::vector<Address> throws = calls_of(&abi::__cxa_rethrow, rest);
    for (const Address call : calls_of(&abi::__cxa_throw, rest)) throws.push_back(call);
    if (throws.empty()) return Reception::caught;
    const auto is_allowed = [&](Address call) { return table.site_at(call).has_value(); };
    if (!std::ranges::all_of(throws, is_allowed)) return Reception::refused;
  }
  // GCC calls the first of these up to version 13, and the second from 14 on.
  const bool terminates = !calls_of(&std::terminate, rest).empty() ||
                          !calls_of(&__wrap___cxa_call_terminate, rest).empty();
  return terminates ? Reception::refused : Reception::passes;
}

bool expects_exception(const WaitingFrame& frame, Address callee) {
  if (frame.table == 0) return false;
  const auto site = HandlerTable(frame).site_at(frame.code);
  return site && site->end == frame.code + 1 && is_call_of(callee, site->end - kCallSize);
}

}  // namespace lifeline::probe
