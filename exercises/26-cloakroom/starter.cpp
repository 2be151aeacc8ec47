#include <iostream>
#include <lifeline/memory.hpp>

using namespace lifeline;

class Token : public Class<Token> {
 public:
  static Object* new_instance(const ClassInfo& type) {
    return ClassPool<Token>::new_instance(type);
  }
  void show() { std::cout << "Here is your coat\n"; }
};

void visit() {
  Token* mine = Token::create();
  mine->show();
  free(mine);
}

int main() {
  visit();
  visit();
}
