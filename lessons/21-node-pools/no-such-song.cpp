#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>
#include <stdexcept>

using namespace lifeline;

class Song : public Class<Song> {
  Field<int> track_{"track"};

 public:
  void do_create(int track) {
    if (track > 12) throw std::out_of_range("no such track");
    track_ = track;
  }
};

int main() {
  NodeList<Song> playlist;
  for (int track : {1, 99, 2}) {
    try {
      playlist.emplace_back(track);
    } catch (const std::exception& error) {
      std::cout << error.what() << '\n';
    }
  }
  std::cout << playlist.size() << " songs\n";
}
