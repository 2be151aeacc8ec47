// Every kind of reference. It prints the counts that the standard library has.
#include <cstdio>
#include <memory>
#include <vector>

struct Toy {
  ~Toy() {}
};

struct Pet {
  std::shared_ptr<Pet> mate;
  std::weak_ptr<Pet> rival;
};

struct Shelf {
  std::unique_ptr<Toy> toy = std::make_unique<Toy>();
};

struct House {
  Shelf shelf;
  std::vector<std::shared_ptr<Pet>> pets;
  std::vector<Toy> spares = std::vector<Toy>(2);
};

int main() {
  House house;
  Toy* borrowed = house.shelf.toy.get();
  auto cat = std::make_shared<Pet>();
  auto dog = std::make_shared<Pet>();
  std::weak_ptr<Pet> watcher = std::make_shared<Pet>();
  house.pets.push_back(cat);
  cat->mate = dog;
  dog->mate = cat;
  dog->rival = cat;
  std::printf("cat %ld\n", cat.use_count());
  house.shelf.toy.reset();
  std::puts("dangling");
  house.pets.clear();
  cat.reset();
  dog.reset();
  std::puts("lost");
  return borrowed == nullptr;
}
