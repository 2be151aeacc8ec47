// A named guard holds its mutex to the end of the block, and a temporary one does not.
#include <mutex>

struct Account {
  std::mutex m;
  int balance = 0;

  void good(int n) {
    std::lock_guard<std::mutex> lock(m);
    balance += n;
  }

  void bad(int n) {
    std::unique_lock<std::mutex>{m};
    balance += n;
  }
};

int main() {
  Account a;
  a.good(1);
  a.bad(2);
}
