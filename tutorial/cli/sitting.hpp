// The verbs that a learner sits at, `view` and `step`, are the ones that keep progress.
#pragma once

#include <string>

#include "cli/request.hpp"

namespace lifeline::cli {

/// The name under which the place in the request's lessons is kept.
std::string course_of(const Request& request);

/// `start_tour`, with its progress kept. With no source it goes on from the learner's place. Unless
/// it `recalls`, the questions that were answered before are asked again.
course::Tour start_sitting(const Request& request, bool recalls);

/// Saves the progress, and repeats on standard error any trouble with it, which a view shows only
/// for a moment.
void end_sitting(course::Tour& tour);

/// To standard error.
void pass_on_messages(course::ProgressStore& store);

}  // namespace lifeline::cli
