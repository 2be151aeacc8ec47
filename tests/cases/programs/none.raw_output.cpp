// The output comes from a child process and from write.
#include <unistd.h>
#include <cstdlib>

int main() {
  system("echo child");
  write(1, "raw\n", 4);
}
