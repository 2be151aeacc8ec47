// A thread is cancelled, which unwinds its stack.
#include <pthread.h>
#include <unistd.h>

#include <cstdio>

struct T {
  int n;

  T(int n = 0) : n(n) {}

  T(const T& o) : n(o.n) {}

  ~T() { std::printf("~T%d\n", n); }
};

void* run(void*) {
  T a(1);
  for (;;) sleep(1);
}

int main() {
  pthread_t t;
  void* r;
  pthread_create(&t, nullptr, run, nullptr);
  pthread_cancel(t);
  pthread_join(t, &r);
  std::printf("cancelled %d\n", r == PTHREAD_CANCELED);
}
