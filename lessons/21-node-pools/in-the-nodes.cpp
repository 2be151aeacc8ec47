#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>

using namespace lifeline;

class Song : public Class<Song> {
  Field<int> seconds_{"seconds"};

 public:
  void do_create(int seconds) { seconds_ = seconds; }
};

int main() {
  NodeList<Song> playlist;
  playlist.emplace_back(180);
  playlist.emplace_back(240);
  std::cout << playlist.size() << " songs\n";

  playlist.clear();
  std::cout << "Silence\n";
}
