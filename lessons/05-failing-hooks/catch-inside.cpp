#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>
#include <string>

using namespace lifeline;

void close_window() {
  throw std::runtime_error("stuck window");
}

class Room : public Class<Room> {
  Field<std::string> view_{"view"};

 public:
  void do_create() { view_ = "sea"; }
  void do_destroy() override {
    try {
      close_window();
    } catch (const std::exception& error) {
      std::cout << "To repair: " << error.what() << '\n';
    }
  }
};

int main() {
  Room* suite = Room::create();
  free(suite);
}
