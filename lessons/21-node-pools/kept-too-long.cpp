#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>

using namespace lifeline;

class Song : public Class<Song> {
  Field<int> track_{"track"};

 public:
  void do_create(int track) { track_ = track; }
  void play() { std::cout << "Track " << track_ << '\n'; }
};

int main() {
  NodeList<Song> playlist;
  Song* favourite = &playlist.emplace_back(1);
  playlist.emplace_back(2);

  playlist.pop_front();
  favourite->play();

  playlist.emplace_back(3);
  favourite->play();
}
