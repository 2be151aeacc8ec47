// A member lies in the tail padding of another.
struct P {
  long l = 1;
  char c = 2;

  P() {}

  ~P() {}
};

struct Ch {
  char c;

  Ch() : c(7) {}

  ~Ch() {}
};

struct R {
  [[no_unique_address]] P p;
  Ch y;

  R() {}
};

int main() { R r; }
