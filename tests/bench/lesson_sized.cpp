// A program of the size of a lesson's scene, with the headers that one would include.
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace {

class Part {
 public:
  explicit Part(std::string name) : name_(std::move(name)) {
    std::cout << "made " << name_ << '\n';
  }
  Part(const Part&) = default;
  Part(Part&&) noexcept = default;
  ~Part() { std::cout << "destroyed " << name_ << '\n'; }

 private:
  std::string name_;
};

struct Car {
  explicit Car(int seats) {
    if (seats <= 0) throw std::invalid_argument("no seats");
  }

  Part engine{"engine"};
  std::unique_ptr<Part> radio = std::make_unique<Part>("radio");
};

}  // namespace

int main() {
  std::vector<Part> wheels;
  for (const char* name : {"front", "back", "spare"}) wheels.emplace_back(name);
  const auto car = std::make_shared<Car>(4);
  const std::weak_ptr<Car> watcher = car;
  try {
    const Car broken(0);
  } catch (const std::exception& error) {
    std::cout << error.what() << '\n';
  }
}
