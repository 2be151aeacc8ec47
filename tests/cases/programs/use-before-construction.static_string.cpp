#include <cstdio>
#include <string>

extern std::string folder;
std::string path = folder + "/notes.txt";  // use-before-construction
std::string folder = "the folder that the notes are in";

int main() { std::puts(path.c_str()); }
