#include <cstdio>
#include <vector>

extern std::vector<int> defaults;
std::size_t count = defaults.size();  // use-before-construction
std::vector<int> defaults(3);

int main() { std::printf("%zu\n", count); }
