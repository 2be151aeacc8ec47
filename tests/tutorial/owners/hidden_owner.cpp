// A cycle whose only owner from outside is in a map, where no trace can see it.
#include <cstdio>
#include <map>
#include <memory>

struct Loop {
  std::shared_ptr<Loop> self;
};

int main() {
  std::map<int, std::shared_ptr<Loop>> loops;
  Loop* loop = (loops[1] = std::make_shared<Loop>()).get();
  loop->self = loops[1];
  std::puts("tied");
  loop->self.reset();
}
