#include <memory>

int main() {
  auto owner = std::make_shared<int>(7);
  const std::weak_ptr<int> watcher = owner;
  const int* raw = owner.get();
  owner.reset();
  return *raw;  // use-after-free
}
