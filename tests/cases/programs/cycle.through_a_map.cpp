// A folder owns its children through a map, and each child owns its parent.
#include <map>
#include <memory>
#include <string>

struct Dir {
  std::shared_ptr<Dir> parent;
  std::map<std::string, std::shared_ptr<Dir>> kids;
};

int main() {
  auto root = std::make_shared<Dir>();  // cycle
  auto sub = std::make_shared<Dir>();
  sub->parent = root;
  root->kids["sub"] = sub;
}
