#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "replay/event.hpp"
#include "replay/lives.hpp"
#include "replay/trace.hpp"

namespace lifeline::replay {

template <class T>
Index next_index(const std::vector<T>& table) {
  return static_cast<Index>(table.size());
}

/// The first enumerator stands for a name that is missing or not known.
template <class Enum, std::size_t Count>
Enum named(const std::array<std::string_view, Count>& names, std::string_view name) {
  return record::find_named<Enum>(names, name).value_or(Enum{});
}

/// Turns events, in the order of the file, into steps.
class Builder {
 public:
  /// Throws Damage if the event makes no sense after those before it.
  void add(const Event& event);

  /// Reserves that many times what the large tables hold now. Growing would copy them, and hold
  /// both copies for a moment; room that stays unused is never touched, and costs nothing.
  void make_room(std::size_t times);

  Trace finish() &&;

 private:
  struct Open {
    Index span;    // For a step that this version does not know, the span around it.
    bool is_call;  // Closed by "return", not by "end".
    bool is_known;
    Place running = {};  // The last line that it is known to have reached.
  };

  struct Thread {
    std::uint32_t number = 0;
    std::vector<Open> open = {};
    Index exception = kNone;
    Index point = kNone;      // The last throw point that it passed.
    Index just_made = kNone;  // The last step of making an object, if it has just ended.
  };

  /// The last use of a store's unit.
  struct Tenancy {
    Index take = kNone;
    Index object = kNone;
  };

  struct KnownHolder {
    std::string_view name;
    Link link = Link::none;
    bool is_temporary = false;
    Holder place = {};  // It has no index until it takes part in a step.
  };

  void on_source(const Event& event);
  void on_language(const Event& event);
  void on_unmade(const Event& event);
  void on_gone(const Event& event);
  void on_class(const Event& event);
  void on_object(const Event& event);
  void on_storage(const Event& event);
  void on_begin(const Event& event);
  void on_call(const Event& event);
  void on_body(const Event& event);
  void on_end(const Event& event);
  void on_return(const Event& event);
  void on_field(const Event& event);
  void on_set(const Event& event);
  void on_release(const Event& event);
  void on_variable(const Event& event);
  void on_forget(const Event& event);
  void on_free(const Event& event);
  void on_throw(const Event& event);
  void on_catch(const Event& event);
  void on_replace(const Event& event);
  void on_terminate(const Event& event);
  void on_point(const Event& event);
  void on_escape(const Event& event);
  void on_output(const Event& event);
  void on_note(const Event& event);
  void on_signal(const Event& event);
  void on_exit(const Event& event);
  void on_describe(const Event& event);
  void on_appear(const Event& event);
  void on_expire(const Event& event);
  void on_count(const Event& event);
  void on_held(const Event& event);
  void on_searched(const Event& event);
  void on_misuse(const Event& event);
  void on_repeats(const Event& event);
  void on_dropped(const Event& event);
  void on_lost(const Event& event);
  void on_link(const Event& event);
  void on_part(const Event& event);
  void on_padded(const Event& event);
  void on_store(const Event& event);
  void on_memory(const Event& event);

  /// Puts the object in the store's unit that the event names, if it names one.
  void settle(const Event& event, Index object);
  [[nodiscard]] Spot spot_of(const Event& event, std::string_view key) const;

  void on_holder(const Event& event);
  void on_hold(const Event& event);
  void on_holder_end(const Event& event);

  KnownHolder& holder_numbered(std::uint64_t number);
  Holder show_holder(KnownHolder& holder);
  History<Value>& values_of(Holder holder);
  Step& add_hold_step(const Hold& hold, Holder holder, Place place);
  void apply_hold(const Hold& hold, Index target, const Event& event);

  /// A temporary that gets an object and at once hands it on is how C++ assigns, and no step of the
  /// user's. Returns whether `source` is such a one, whose step is now `holder`'s.
  bool takes_over_last_step(KnownHolder& holder, KnownHolder& source, Place place);

  /// For the step that has just set the field RefCount.
  void set_pascal_count(const Event& event);

  /// Holders that are members, but not Fields, come after the fields that the recorder numbers.
  void add_members();

  /// Until `name_objects`, an object has only its own part of its name.
  void read_description(const Event& event, Index index);
  void name_objects();
  void end_trivial_objects();

  Step& add_step(StepKind kind, Place place);
  Field& add_field_step(StepKind kind, const Event& event);
  void open_span(Span span, const Event& event);
  void close_span(bool unwound);
  void push_open(Open open);

  [[nodiscard]] std::string_view keep(std::string_view text) const {
    return trace_.texts->keep(text);
  }
  Index source_numbered(std::uint64_t number);
  static Cause cause_of(const Event& event);
  Place place_of(const Event& event, std::string_view line_key = "line",
                 std::string_view file_key = "file");
  Value value_of(const Event& event);
  [[nodiscard]] Place running_place() const;
  [[nodiscard]] Index innermost_span() const;
  [[nodiscard]] Index object_of(const Event& event, std::string_view key) const;
  [[nodiscard]] Index required_object(const Event& event) const;

  Trace trace_;
  bool has_escaped_ = false;
  Place signal_place_;
  Lives lives_{trace_};
  std::map<std::uint64_t, Thread> threads_;
  Thread* thread_ = nullptr;  // Of the event being added.
  std::unordered_map<std::uint64_t, Index> objects_;
  std::unordered_map<std::uint64_t, Index> variables_;
  std::unordered_map<std::uint64_t, Index> sources_;
  std::unordered_map<std::uint64_t, Index> stores_;
  std::unordered_map<std::uint64_t, Index> chunks_;
  std::vector<std::uint32_t> chunk_counts_;
  std::map<Spot, Tenancy> tenancies_;
  std::vector<std::uint16_t> owner_counts_;  // For each object, how many it lies inside.
  std::unordered_map<std::uint64_t, KnownHolder> holders_;
  std::vector<std::pair<Index, Field>> members_;  // Each with its owner.
  std::map<std::pair<Index, std::string_view>, Index> member_numbers_;
};

}  // namespace lifeline::replay
