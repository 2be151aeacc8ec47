// Correct programs whose objects live in other threads and in coroutine frames.
#include <coroutine>
#include <memory>
#include <thread>
#include <vector>

#include "part.hpp"

namespace {

thread_local Part own;

void worker() {
  Part local;
  own.self();
}

void one_thread() { std::thread(worker).join(); }

struct Quiet {
  Quiet() {}
  Quiet(const Quiet& /*other*/) {}
  ~Quiet() {}
};

void many_threads() {
  const auto common = std::make_shared<Quiet>();
  std::vector<std::jthread> threads;
  threads.reserve(4);
  for (int i = 0; i < 4; ++i) {
    threads.emplace_back([common] {
      for (int round = 0; round < 50; ++round) {
        const auto copy = std::make_unique<Quiet>(*common);
      }
    });
  }
}

struct Task {
  struct promise_type {  // NOLINT(readability-identifier-naming)
    promise_type() {}
    ~promise_type() {}
    Task get_return_object() { return {std::coroutine_handle<promise_type>::from_promise(*this)}; }
    std::suspend_never initial_suspend() { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    void return_void() {}
    void unhandled_exception() {}
  };
  std::coroutine_handle<promise_type> handle;
};

Task pause([[maybe_unused]] Part given) {
  Part kept;
  co_await std::suspend_always{};
}

void coroutine() {
  const Task task = pause(Part());
  std::puts("suspended");
  task.handle.resume();
  task.handle.destroy();
}

}  // namespace

int main(int /*count*/, char** arguments) {
  return play(
      arguments[1],
      {{"one-thread", one_thread}, {"many-threads", many_threads}, {"coroutine", coroutine}});
}
