#include <iostream>
#include <lifeline/lifeline.hpp>
#include <list>

using namespace lifeline;

class Song : public Class<Song> {
  Field<int> seconds_{"seconds"};

 public:
  void do_create(int seconds) { seconds_ = seconds; }
};

int main() {
  std::list<Song*> playlist;
  playlist.push_back(Song::create(180));
  playlist.push_back(Song::create(240));
  std::cout << playlist.size() << " songs\n";

  playlist.clear();
  std::cout << "Silence\n";
}
