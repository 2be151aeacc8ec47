// The argument names a scene. Each prints what runs, so that the tests can compare.
#include <cstdio>
#include <cstring>
#include <exception>
#include <vector>

struct Item {
  Item() {}
  Item(const Item&) {}
  Item& operator=(const Item&) { return *this; }
  ~Item() { std::puts("~Item"); }
};

struct Row {
  Item* items;
  Row() noexcept : items(new Item[2]) {}
  Row(const Row& other) : items(new Item[2]) {
    for (int i = 0; i < 2; ++i) items[i] = other.items[i];  // assigns
  }
  ~Row() { delete[] items; }
};

void copies() {
  const Row first;
  const Row second = first;
}

/// Nothing in it could throw, as far as the compiler can see.
void assign(Item& target, const Item& source) {
  Item spare = source;
  target = spare;
}

void cleans_up() {
  Item item;
  assign(item, item);
}

#define NEVER_THROWS noexcept
#define MEMBER(name) \
  name(long) noexcept {}

template <class T>
struct Forms {
  Forms() = default;
  Forms(int) noexcept {}
  Forms(char) NEVER_THROWS {}
  Forms(short) throw() {}
  Forms(bool) noexcept(sizeof(T) > 0) {}
  Forms(const char* /* ) { */, char = ')') noexcept {}
  MEMBER(Forms)
  Forms(float) noexcept(false) {}
  Forms(double);
  Forms& operator=(int) noexcept { return *this; }
  Forms& operator=(char) & noexcept;
  Forms& operator=(double) &;
};

template <class T>
Forms<T>::Forms(double) {}

template <class T>
Forms<T>& Forms<T>::operator=(char) & noexcept {
  return *this;
}

template <class T>
Forms<T>& Forms<T>::operator=(double) & {
  return *this;
}

void may_throw() {}

/// The calls lie between others that may throw, so the table of handlers does not tell them apart.
void specifications() {
  may_throw();
  Forms<int> forms;
  Forms<int>{1};
  Forms<int>{'c'};
  Forms<int>{short{}};
  Forms<int>{true};
  Forms<int>{"text"};
  Forms<int>{1L};
  forms = 1;
  forms = 'c';
  Forms<int>{1.0F};  // throws
  Forms<int>{1.0};   // throws
  forms = 1.0;       // throws
  may_throw();
}

struct Holder {
  Item first;
  Item second;
};

struct Leaving {
  ~Leaving() { Item item; }
};

void implicit() {
  const Leaving leaving;
  const Holder holder;
}

void in_library() {
  const Item item;
  const std::vector<Item> items(2, item);
}

void caught() {
  try {
    delete new Item;
  } catch (const std::exception& exception) {
    std::puts(exception.what());
  }
}

int main(int, char** arguments) {
  const auto is = [&](const char* scene) { return std::strcmp(arguments[1], scene) == 0; };
  if (is("copies")) copies();
  if (is("cleans-up")) cleans_up();
  if (is("specifications")) specifications();
  if (is("implicit")) implicit();
  if (is("in-library")) in_library();
  if (is("caught")) caught();
  for (int i = 0; is("many") && i < 10'001; ++i) delete new int;
}
