#pragma once

#include <concepts>

#include "lifeline/record/exceptions.hpp"
#include "lifeline/record/span.hpp"

namespace lifeline {

/// Pascal's try/finally: runs `body`, then `finally`, whether or not `body` threw. An exception
/// from `finally` replaces one from `body`.
///
///     Oven* oven = Oven::create();
///     try_finally([&] { bake(oven); }, [&] { free(oven); });
template <std::invocable Body, std::invocable Finally>
void try_finally(Body body, Finally finally, record::Where where = record::Where::here()) {
  const auto run = [where](std::string_view kind, record::Cause cause, auto& block) {
    record::Span span;
    if (record::recording()) span.begin_block(kind, cause, where);
    block();
  };
  record::on_exception([&] { run("try", record::Cause::unknown, body); },
                       [&] { run("finally", record::Cause::unwinding, finally); });
  run("finally", record::Cause::scope_exit, finally);
}

}  // namespace lifeline
