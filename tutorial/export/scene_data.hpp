#pragma once

#include "course/player.hpp"
#include "export/json.hpp"

namespace lifeline::exporting {

/// All that a handout can show of one scene, at any step and after any answers: the type
/// `SceneData` of web/data.js. It is found by playing the scene through, and `player` is left at
/// its start. `counterpart` is the scene to compare with, or null. Throws `too_large`.
Json scene_data(course::Player& player, const course::Show* counterpart);

}  // namespace lifeline::exporting
