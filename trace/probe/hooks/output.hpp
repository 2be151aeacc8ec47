#pragma once

namespace lifeline::probe {

/// From now on, what the program prints through stdout, stderr, std::cout, std::cerr and std::clog
/// is recorded at the moment and line of printing, and still goes where it went.
void record_output();

}  // namespace lifeline::probe
