// Ends while one object is alive and another is being constructed.
#include "endings.hpp"

struct Thing {
  explicit Thing(int number) : number(number) {}
  ~Thing() {}
  int number;
};

struct Last {
  explicit Last(char* program) { end(program); }
  ~Last() {}
};

void churn() { delete new Thing(2); }

int main(int /*count*/, char** arguments) {
  if (is_ending("child")) churn();
  Thing* kept = new Thing(1);
  delete new Last(arguments[0]);
  delete kept;
}
