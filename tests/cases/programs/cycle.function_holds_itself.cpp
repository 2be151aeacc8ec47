// A std::function captures the shared_ptr that owns it.
#include <functional>
#include <memory>

int main() {
  auto again = std::make_shared<std::function<void(int)>>();  // cycle
  *again = [again](int left) {
    if (left > 0) (*again)(left - 1);
  };
  (*again)(2);
}
