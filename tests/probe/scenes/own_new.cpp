// A program that replaces the allocator which the recorder uses too.
#include <cstdio>
#include <cstdlib>
#include <lifeline/lifeline.hpp>

void* operator new(std::size_t size) { return std::malloc(size); }
void operator delete(void* storage) noexcept { std::free(storage); }
void operator delete(void* storage, std::size_t /*size*/) noexcept { std::free(storage); }

struct Dog : lifeline::Class<Dog> {};

int main() {
  lifeline::free(Dog::create());
  std::puts("done");
}
