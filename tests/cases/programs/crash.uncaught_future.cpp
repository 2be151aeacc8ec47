// get() throws the task's exception again, and nothing catches it.
#include <future>
#include <stdexcept>

int main() {
  auto f = std::async(std::launch::async, []() -> int { throw std::runtime_error("boom"); });
  return f.get();  // crash
}
