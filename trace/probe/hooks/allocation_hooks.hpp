// The probe is the program's operator new and operator delete, unless the program has its own.
#pragma once

namespace lifeline::probe {

bool program_replaces_allocator();

}  // namespace lifeline::probe
