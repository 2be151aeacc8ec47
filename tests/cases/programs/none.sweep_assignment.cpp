// A copy constructor leaks only if an assignment throws.
struct T {
  T() {}

  T(const T&) {}

  T& operator=(const T&) { return *this; }

  ~T() {}
};

struct Vec {
  T* p;
  int n;

  Vec(int n) : p(new T[n]), n(n) {}

  Vec(const Vec& o) : p(new T[o.n]), n(o.n) {
    for (int i = 0; i < n; ++i) p[i] = o.p[i];
  }  // leaks p if T::operator= throws

  ~Vec() { delete[] p; }
};

int main() {
  Vec a(2);
  Vec b = a;
}
