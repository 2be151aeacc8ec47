#pragma once

#include <cstdint>
#include <string_view>

#include "terminal/line.hpp"

namespace lifeline::terminal {

enum class Action : std::uint8_t {
  none,
  forward,
  back,
  over,
  first,
  last,
  answer,
  skip,
  restart,
  quiz,
  next_scene,
  previous_scene,
  scroll_up,
  scroll_down,
  text,
  finding,
  compare,
  picture,
  enlarge,
  help,
  quit,
};

struct Key {
  Action action = Action::none;
  std::size_t choice = 0;  ///< For an answer, from zero.
};

/// Takes one key, with its whole escape sequence, off the front of `bytes`, which is not empty.
Key take_key(std::string_view& bytes);

Lines key_help();

}  // namespace lifeline::terminal
