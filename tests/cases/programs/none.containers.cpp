// Objects live in a map, a list and an unordered_map of owners.
#include <list>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>

struct Emp {
  std::string name;

  Emp(std::string n = "?") : name(n) {}

  ~Emp() {}
};

int main() {
  std::map<std::string, Emp> byName;
  byName["ann"] = Emp("Ann");
  byName.emplace("bob", "Bob");
  std::list<Emp> queue;
  queue.emplace_back("Cy");
  queue.emplace_back("Di");
  std::unordered_map<int, std::unique_ptr<Emp>> byId;
  byId[1] = std::make_unique<Emp>("Ed");
  byId[2] = std::make_unique<Emp>("Flo");
  byId.erase(1);
  queue.pop_front();
}
