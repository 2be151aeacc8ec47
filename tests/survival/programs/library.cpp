// Ends while one object is alive and another is being constructed.
#include <lifeline/lifeline.hpp>

#include "endings.hpp"

class Thing : public lifeline::Class<Thing> {
  lifeline::Field<int> number_{"number"};

 public:
  void do_create(int number) { number_ = number; }
};

class Last : public lifeline::Class<Last> {
 public:
  void do_create(char* program) { end(program); }
};

void churn() { lifeline::free(Thing::create(2)); }

int main(int /*count*/, char** arguments) {
  if (is_ending("child")) churn();
  Thing* kept = Thing::create(1);
  lifeline::free(Last::create(arguments[0]));
  lifeline::free(kept);
}
