// The input and output of programs/protocol.pas and its C++ twin.
#pragma once

#include <string>

#include "recording.hpp"

namespace lifeline::test {

/// Every place where the programs can throw, and "nowhere".
Lines throw_points();

/// Every first throw with every second one, on a class and on an instance: a case a line.
std::string every_case();

/// What a program printed, cut into its cases.
Lines printed_cases(const std::string& output);

/// What the programs would print if they did what the trace says, cut into cases.
Lines recorded_cases(const Events& events);

}  // namespace lifeline::test
