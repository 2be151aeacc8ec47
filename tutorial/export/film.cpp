#include "export/film.hpp"

#include <unordered_map>
#include <utility>

namespace lifeline::exporting {

void Film::add(Pieces frame) {
  std::unordered_map<std::string_view, std::size_t> places;
  for (std::size_t i = 0; i < previous_.size(); ++i) places.emplace(previous_[i].source, i);
  std::vector<Json> parts;
  for (std::size_t i = 0; i < frame.size();) {
    const auto place = places.find(frame[i].source);
    if (place == places.end()) {
      parts.emplace_back(frame[i++].source);
      continue;
    }
    const std::size_t start = place->second;
    std::size_t end = start;
    for (; i < frame.size() && end < previous_.size(); ++i, ++end) {
      if (frame[i].source != previous_[end].source) break;
    }
    parts.push_back(Json::array({start, end - start}));
  }
  frames_.push_back(Json::array(parts));
  previous_ = std::move(frame);
}

}  // namespace lifeline::exporting
