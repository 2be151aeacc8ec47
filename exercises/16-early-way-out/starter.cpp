#include <iostream>

struct Parcel {
  int kilos;

  explicit Parcel(int weight) : kilos(weight) {}
  ~Parcel() { std::cout << "Off the counter\n"; }
  void post() const { std::cout << "Posted\n"; }
};

void send(int kilos) {
  auto* parcel = new Parcel(kilos);
  if (parcel->kilos > 20) {
    std::cout << "Too heavy\n";
    return;
  }
  parcel->post();
  delete parcel;
}

int main() {
  send(2);
  send(35);
  send(7);
}
