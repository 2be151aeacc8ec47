// An object is assigned to itself, and deletes the text that it is about to copy.
#include <cstring>
#include <iostream>

class String {
  char* data;

 public:
  String(const char* s) {
    data = new char[strlen(s) + 1];
    strcpy(data, s);
  }

  String(const String& o) : String(o.data) {}

  String& operator=(const String& o) {
    delete[] data;
    size_t n = strlen(o.data);  // use-after-free
    char* p = new char[n + 1];
    strcpy(p, o.data);
    data = p;
    return *this;
  }

  ~String() { delete[] data; }

  const char* c_str() const { return data; }
};

int main() {
  String a("hello");
  a = a;
  std::cout << a.c_str() << "\n";
}
