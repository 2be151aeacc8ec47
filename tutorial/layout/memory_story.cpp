#include "layout/memory_story.hpp"

namespace lifeline::layout {
namespace {

std::string_view factory_story(replay::Fault::Kind kind) {
  using enum replay::Fault::Kind;
  switch (kind) {
    case unrecycled:
      return "{object} was requested{born}, and is still out when its factory is to end{here}. "
             "Call "
             "recycle_self on it first, in a finally block if anything between can throw.";
    case recycled_twice:
      return "{object} was requested{born} and recycled{died}. It is recycled again{here}, which "
             "the "
             "factory refuses. Let one owner recycle it, and set the other references to null.";
    case used_dead:
      return "{object} was requested{born} and recycled{died}. Then {running} is called on "
             "it{here}, "
             "while it waits in the factory for its next user. Recycle it after its last use.";
    case not_from_heap:
      return "{object} was requested{born}, and lies in a factory's block. It is freed{here}, "
             "although its storage is not the heap's. Call recycle_self, not free.";
    default: return {};
  }
}

}  // namespace

std::string_view placed_story(const replay::Trace& trace, const replay::Fault& fault) {
  using enum replay::Fault::Kind;
  using replay::Placing;
  const replay::Object& object = trace.objects[fault.object];
  if (fault.kind == wrong_pool) {
    return object.placing != Placing::none
               ? "{object} was placed{born} in storage that is not its class's pool's. That is "
                 "given to the pool{here}, {ub}. Leave its end to the Storage, Local or list that "
                 "holds it."
               : "{object} was made{born}. Its storage is given{here} to a pool that did not hand "
                 "it out, {ub}. Give it back to where it came from.";
  }
  if (object.is_cpp()) return {};
  if (fault.kind == wrong_factory) {
    return "{object} is given{here} to a factory that did not make it, and which refuses it. Call "
           "recycle_self, which goes by the object's own stamp.";
  }
  if (object.placing == Placing::factory) return factory_story(fault.kind);
  if ((fault.kind == overwritten || fault.kind == destructor_missed) &&
      fault.died != replay::kNever) {
    return "{object} was made{born}, and an exception cut its life cycle short{died}. Cleanup has "
           "not run when it loses its storage{here}, so whatever it holds is lost. Let no "
           "exception leave a destructor or before_destruction.";
  }
  if (fault.kind == overwritten) {
    return "{object} was made{born}, and is still alive when another object is made in its "
           "storage{here}. Its last steps never run, so whatever it holds is lost. Free it first.";
  }
  if (fault.kind == destructor_missed) {
    return object.placing == Placing::fast
               ? "{object} was made{born} by fast placement, which runs no step as it ends{here}. "
                 "{type} has a hook, a destructor or a managed field that needs one. Use Storage "
                 "or "
                 "Local; FastStorage would have refused the class."
               : "{object} was made{born}, and its storage ends{here} although its destructor and "
                 "cleanup have not run. Whatever it holds is lost. Use Local, which frees it on "
                 "every way out, or create it with Storage and free it in a finally block.";
  }
  if (fault.kind == not_from_heap && object.placing != Placing::none) {
    return object.spot
               ? "{object} was made{born}, inside a node or a slot. That storage is given to "
                 "the heap{here}, {ub}. Leave its end to what holds it: a list's erase, say."
               : "{object} was placed{born} in storage that is not the heap's. That is given "
                 "to the heap{here}, {ub}. Free it through its Storage, or leave it to its "
                 "Local.";
  }
  return {};
}

}  // namespace lifeline::layout
