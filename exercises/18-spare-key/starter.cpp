#include <iostream>

struct Key {
  Key() { std::cout << "Key made\n"; }
  Key(const Key&) { std::cout << "Key cut\n"; }
  ~Key() { std::cout << "Key melted\n"; }
  void turn() const { std::cout << "Click\n"; }
};

struct Ring {
  Key* key;

  Ring() : key(new Key) {}
  ~Ring() { delete key; }
  void unlock() const { key->turn(); }
};

int main() {
  Ring mine;
  Ring spare = mine;
  mine.unlock();
  spare.unlock();
}
