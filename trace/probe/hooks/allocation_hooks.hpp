// The probe is the program's operator new and operator delete, and its malloc, unless the program
// has its own.
#pragma once

namespace lifeline::probe {

bool program_replaces_allocator();
bool program_replaces_malloc();

}  // namespace lifeline::probe
