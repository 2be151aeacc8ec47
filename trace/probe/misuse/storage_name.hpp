// Names storage, live or dead, whether or not the trace has an object for it. All of it needs
// `lock_objects`.
#pragma once

#include "probe/misuse/misuse.hpp"

namespace lifeline::probe {

/// The variable, the temporary, the allocation or the object that `address` is in.
StorageName name_storage(Address address);

/// The container, if it lies in one of those, and did so when `calls_before` calls had started.
std::optional<StorageName> name_container(Typed container, std::uint64_t calls_before);

/// Fills in where and why the storage ended. If it was a container's, that takes over the name.
void tell_ending(const Ending& ending, Misuse& misuse);

/// Its name, if that is one that users write.
std::string_view public_name_of(const Function* function);

}  // namespace lifeline::probe
