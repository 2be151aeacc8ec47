// The C++ twin of protocol.pas, which describes the input and the output.
#include <iostream>
#include <lifeline/lifeline.hpp>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

namespace {

using lifeline::Class;
using lifeline::ClassInfo;
using lifeline::Field;

std::string next_point;
std::string later_point;

void reach(const std::string& point) {
  if (point != next_point) return;
  next_point = std::exchange(later_point, "");
  std::cout << "throw " << point << '\n';
  throw std::runtime_error(point);
}

template <class Body>
void step(const std::string& name, Body body) {
  std::cout << "begin " << name << '\n';
  reach(name + ".begin");
  body();
  reach(name + ".end");
  std::cout << "end " << name << '\n';
}

struct Part {
  explicit Part(const char* text) : name(text) {}
  ~Part() { std::cout << "release " << name << '\n'; }
  const char* name;
};

class Base : public Class<Base> {
  Field<std::unique_ptr<Part>> a_{"a"};
  Field<std::unique_ptr<Part>> b_{"b"};

 public:
  static Object* new_instance(const ClassInfo& type) {
    Object* object = nullptr;
    step("new-instance.Base", [&] { object = inherited(type).new_instance(); });
    return object;
  }
  void do_create() {
    step("constructor.Base", [this] {
      inherited().create();
      a_ = std::make_unique<Part>("a");
      b_ = std::make_unique<Part>("b");
    });
  }
  void after_construction() override {
    step("after-construction.Base", [this] { inherited().after_construction(); });
  }
  void before_destruction() override {
    step("before-destruction.Base", [this] { inherited().before_destruction(); });
  }
  void do_destroy() override {
    step("destructor.Base", [this] { inherited().destroy(); });
  }
  void free_instance() override {
    step("free-instance.Base", [this] { inherited().free_instance(); });
  }
};

class Derived : public Class<Derived, Base> {
  Field<std::unique_ptr<Part>> c_{"c"};
  Field<std::unique_ptr<Part>> d_{"d"};

 public:
  static Object* new_instance(const ClassInfo& type) {
    Object* object = nullptr;
    step("new-instance.Derived", [&] { object = inherited(type).new_instance(); });
    return object;
  }
  void do_create() {
    step("constructor.Derived", [this] {
      inherited().create();
      c_ = std::make_unique<Part>("c");
      d_ = std::make_unique<Part>("d");
    });
  }
  void after_construction() override {
    step("after-construction.Derived", [this] { inherited().after_construction(); });
  }
  void before_destruction() override {
    step("before-destruction.Derived", [this] { inherited().before_destruction(); });
  }
  void do_destroy() override {
    step("destructor.Derived", [this] { inherited().destroy(); });
  }
  void free_instance() override {
    step("free-instance.Derived", [this] { inherited().free_instance(); });
  }
};

void run(const std::string& target, const std::string& first, const std::string& second) {
  next_point.clear();
  Derived* object = target == "instance" ? Derived::create() : nullptr;
  next_point = first;
  later_point = second;
  try {
    if (object != nullptr) {
      lifeline::existing(object).create();
    } else {
      object = Derived::create();
    }
    lifeline::free(object);
  } catch (const std::exception& error) {
    std::cout << "catch " << error.what() << '\n';
  }
}

}  // namespace

int main() {
  for (std::string target, first, second; std::cin >> target >> first >> second;) {
    std::cout << "case\n";
    run(target, first, second);
  }
}
