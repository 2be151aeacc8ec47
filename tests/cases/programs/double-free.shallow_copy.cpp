// An implicit copy shares its buffer with the original, and both delete it.
#include <iostream>

class Poster {
  char* text_;

 public:
  Poster() : text_(new char[16]{'h', 'i'}) {}

  ~Poster() { delete[] text_; }  // double-free

  const char* text() const { return text_; }
};

void hang(Poster poster) { std::cout << poster.text() << '\n'; }

int main() {
  Poster poster;
  hang(poster);
}
