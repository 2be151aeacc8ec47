// A copy takes only the base part of an object.
#include <iostream>
#include <string>
#include <vector>

struct Shape {
  std::string name;

  Shape(std::string n) : name(n) {}

  virtual double area() const { return 0; }

  virtual ~Shape() = default;
};

struct Circle : Shape {
  double r;

  Circle(double r) : Shape("circle"), r(r) {}

  double area() const override { return 3 * r * r; }
};

int main() {
  Circle c(2);
  Shape s = c;
  std::cout << s.area() << "\n";
}
