// A thread uses a local whose block has ended.
#include <chrono>
#include <iostream>
#include <string>
#include <thread>

struct Msg {
  std::string t;

  Msg(const char* s) : t(s) {}

  ~Msg() {}

  size_t len() const { return t.size(); }
};

int main() {
  std::thread th;
  {
    Msg m("hi");
    th = std::thread([&m] {
      std::this_thread::sleep_for(std::chrono::milliseconds(200));
      std::cout << m.len() << "\n";  // use-after-free
    });
  }
  th.join();
}
