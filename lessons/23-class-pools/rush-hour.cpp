#include <iostream>
#include <lifeline/memory.hpp>

using namespace lifeline;

FirstFitHeap heap(6);

class Ticket : public Pooled<Ticket> {
 public:
  Field<int> seat{"seat"};
};

int main() {
  Pool& pool = Ticket::pool();
  pool.draw_on(heap, 2);  // Tiny chunks, from a heap we see.
  Ticket* first = Ticket::create();
  Ticket* second = Ticket::create();
  Ticket* third = Ticket::create();
  free(second);
  free(third);
  std::cout << "The rush is over\n";

  pool.release_empty_chunks();
  std::cout << "Chunks kept: " << pool.chunks() << '\n';
  free(first);
  pool.release_empty_chunks();
}
