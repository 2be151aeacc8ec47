// A virtual destructor has an ABI tag in its symbol.
struct A {
  A() {}

  [[gnu::abi_tag("x")]] virtual ~A() {}
};

int main() { delete new A; }
