#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>
#include <string>

using namespace lifeline;

class Guest : public Class<Guest> {
 public:
  void before_destruction() override {
    throw std::runtime_error("unpaid bill");
  }
  void do_destroy() override { std::cout << "Pack\n"; }
};

class Room : public Class<Room> {
  Field<std::string> view_{"view"};

 public:
  void do_create() { view_ = "sea"; }
  void do_destroy() override {
    throw std::runtime_error("stuck window");
  }
};

int main() {
  Guest* visitor = Guest::create();
  Room* suite = Room::create();
  try {
    free(visitor);
  } catch (const std::exception& error) {
    std::cout << "Sorry: " << error.what() << '\n';
  }
  try {
    free(suite);
  } catch (const std::exception& error) {
    std::cout << "Sorry: " << error.what() << '\n';
  }
}
