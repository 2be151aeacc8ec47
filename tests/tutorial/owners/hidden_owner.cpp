// A cycle whose only owner from outside is in a set, where the trace does not show it.
#include <cstdio>
#include <memory>
#include <set>

struct Loop {
  std::shared_ptr<Loop> self;
};

int main() {
  std::set<std::shared_ptr<Loop>> loops;
  Loop* loop = loops.insert(std::make_shared<Loop>()).first->get();
  loop->self = *loops.begin();
  std::puts("tied");
  loop->self.reset();
}
