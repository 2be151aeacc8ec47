#include <iostream>
#include <lifeline/memory.hpp>

using namespace lifeline;

class Ticket : public Class<Ticket> {
 public:
  Field<int> seat{"seat"};

  static Object* new_instance(const ClassInfo& type) {
    return ClassPool<Ticket>::new_instance(type);
  }
  void free_instance() override {
    ClassPool<Ticket>::free_instance(this);
  }
};

int main() {
  Ticket* first = Ticket::create();
  Ticket* second = Ticket::create();
  second->seat = 12;
  const void* where_second_was = second;
  free(first);
  free(second);
  std::cout << "Both are handed in\n";

  Ticket* third = Ticket::create();
  std::cout << (third == where_second_was ? "Second's slot"
                                          : "Another slot")
            << ", seat " << third->seat << '\n';
  free(third);
}
