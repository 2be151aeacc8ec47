// The program closes every descriptor that it inherited, runs for a while, and leaks.
#include <unistd.h>
#include <cstdio>
#include <cstdlib>

struct P {
  int v = 1;

  P() {}

  ~P() {}
};

int main() {
  P a;
  for (int i = 3; i < 256; i++) close(i);
  FILE* f = fopen("closeall.txt", "w");
  for (int i = 0; i < 30000; i++) {
    P p;
  }
  new P;  // leak
  fputs("mine\n", f);
  fclose(f);
}
