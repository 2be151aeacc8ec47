// What the command does. Each verb throws std::runtime_error for bad input.
#pragma once

#include "cli/request.hpp"

namespace lifeline::cli {

void list(const Request& request);
void print(const Request& request);
void step(const Request& request);
void view(const Request& request);
void export_trace(const Request& request);

/// With no verb: the window, or else the terminal, or else a printed trace.
void view_as_best_we_can(const Request& request);

}  // namespace lifeline::cli
