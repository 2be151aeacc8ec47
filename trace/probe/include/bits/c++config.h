// Stands in front of libstdc++'s own configuration when a program is compiled for the probe.
#include_next <bits/c++config.h>

// The code of std::string is then compiled with the program, so that its accesses are checked.
#undef _GLIBCXX_EXTERN_TEMPLATE
#define _GLIBCXX_EXTERN_TEMPLATE -1

// std::vector then reports where its elements end.
#undef _GLIBCXX_SANITIZE_STD_ALLOCATOR
#define _GLIBCXX_SANITIZE_STD_ALLOCATOR 1
#undef _GLIBCXX_SANITIZE_VECTOR
#define _GLIBCXX_SANITIZE_VECTOR 1
