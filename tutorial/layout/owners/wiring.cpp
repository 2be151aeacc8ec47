#include "layout/owners/wiring.hpp"

#include <algorithm>
#include <utility>

namespace lifeline::layout::owners {
namespace {

constexpr float kVerge = 11;
constexpr float kArrowRoom = 13;
constexpr float kTrack = 6;

/// The wires that run along one gutter.
class Channel {
 public:
  /// The wire to `end` joins at `from` and leaves at `to`.
  void add(Point end, float from, float to) {
    auto run = std::ranges::find(runs_, end, &Run::end);
    if (run == runs_.end()) run = runs_.insert(run, {end, from, to, from, from});
    run->low = std::min({run->low, from, to});
    run->high = std::max({run->high, from, to});
  }

  /// Gives each run the first track that is clear, and returns how many there are.
  std::size_t share_out() {
    // In this order the wires that fan out from one box do not cross.
    std::ranges::stable_sort(runs_, {}, [](const Run& run) {
      return run.to < run.from ? std::pair(1, run.from) : std::pair(0, -run.from);
    });
    for (auto run = runs_.begin(); run != runs_.end(); ++run) {
      const auto is_in_the_way = [&run](const Run& other) {
        return other.track == run->track && other.low < run->high + kTrack &&
               run->low < other.high + kTrack;
      };
      while (std::any_of(runs_.begin(), run, is_in_the_way)) ++run->track;
      tracks_ = std::max(tracks_, run->track + 1);
    }
    return tracks_;
  }

  /// Tracks close up if the gutter is too narrow for them.
  [[nodiscard]] float position_of(Point end, Gutter gutter) const {
    const float room = gutter.size - kVerge - kArrowRoom;
    const float spacing = std::min(kTrack, room / std::max(static_cast<float>(tracks_ - 1), 1.F));
    const auto track = static_cast<float>(std::ranges::find(runs_, end, &Run::end)->track);
    return gutter.start + kVerge + track * spacing;
  }

 private:
  struct Run {
    Point end;
    float from;
    float to;
    float low;
    float high;
    std::size_t track = 0;
  };

  std::vector<Run> runs_;
  std::size_t tracks_ = 0;
};

}  // namespace

Wiring wire_up(std::span<const Connection> connections, const Gutters& gutters) {
  std::vector<Channel> upright(gutters.after_column.size());
  std::vector<Channel> level(gutters.above_row.size());
  for (const Connection& wire : connections) {
    Channel& first = upright[wire.column];
    if (!wire.row) {
      first.add(wire.end, wire.start.y, wire.end.y);
      continue;
    }
    const Gutter across = gutters.above_row[*wire.row];
    const Gutter along = gutters.after_column[wire.column];
    // Its tracks are not known yet, so it claims the whole of the crossing.
    for (const float side : {0.F, 1.F}) {
      first.add(wire.end, wire.start.y, across.start + side * across.size);
      level[*wire.row].add(wire.end, along.start + side * along.size, wire.end.x);
    }
  }

  Wiring wiring;
  for (Channel& channel : upright) wiring.tracks_after_column.push_back(channel.share_out());
  for (Channel& channel : level) wiring.tracks_above_row.push_back(channel.share_out());
  for (const Connection& wire : connections) {
    const float x = upright[wire.column].position_of(wire.end, gutters.after_column[wire.column]);
    std::vector<Point>& path = wiring.paths.emplace_back(1, wire.start);
    if (wire.row) {
      const float y = level[*wire.row].position_of(wire.end, gutters.above_row[*wire.row]);
      path.insert(path.end(), {{x, wire.start.y}, {x, y}, {wire.end.x, y}});
    } else if (wire.start.y != wire.end.y) {
      path.insert(path.end(), {{x, wire.start.y}, {x, wire.end.y}});
    }
    path.push_back(wire.end);
  }
  return wiring;
}

float room_for(std::size_t tracks) {
  return kVerge + kArrowRoom + kTrack * static_cast<float>(std::max<std::size_t>(tracks, 1) - 1);
}

}  // namespace lifeline::layout::owners
