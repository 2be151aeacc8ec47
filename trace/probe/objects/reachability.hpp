// What the program can still reach as it ends. A trace shows too few of its pointers to tell a leak
// from an object that a global keeps, so this looks at every word, as a garbage collector would.
#pragma once

namespace lifeline::probe {

/// Records "held" for each unfreed object that a static or a running call leads to, what is known
/// about the other blocks, and then "searched". A number that looks like an address counts, so it
/// errs towards held. It needs `lock_objects`.
void record_held_objects();

/// After a mistake that is reported otherwise, or where the library's instances manage storage in
/// their own way, a container whose storage is left over is no leak of its own.
void excuse_container_storage();

}  // namespace lifeline::probe
