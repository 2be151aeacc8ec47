// A subject calls a virtual function of an observer that has been deleted.
#include <iostream>
#include <vector>

struct Observer {
  virtual void notify() = 0;
  virtual ~Observer() = default;
};

struct Subject {
  std::vector<Observer*> observers;

  void fire() {
    for (auto* o : observers) o->notify();  // use-after-free
  }
};

struct Logger : Observer {
  void notify() override { std::cout << "log\n"; }
};

int main() {
  Subject s;
  Logger* l = new Logger;
  s.observers.push_back(l);
  delete l;
  s.fire();
}
