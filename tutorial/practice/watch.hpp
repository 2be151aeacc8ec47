#pragma once

#include "practice/session.hpp"

namespace lifeline::practice {

/// Takes over the terminal, and checks the exercise on each save, until the learner quits. Needs
/// `Tty::is_available()`.
void watch_on_screen(Session& session);

}  // namespace lifeline::practice
