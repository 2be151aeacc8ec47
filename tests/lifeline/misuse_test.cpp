#include <doctest/doctest.h>

#include <array>

#include "recording.hpp"

namespace lifeline::test {
namespace {

/// Code with a `@` in it, which compiles with `right` there and is refused with `wrong`.
struct Misuse {
  std::string_view code;
  std::string_view right;
  std::string_view wrong;
  std::string_view message;
};

constexpr std::string_view kPrelude = R"(
#include <lifeline/lifeline.hpp>
using namespace lifeline;
struct Dog : Class<Dog> {};
struct Lock {};
)";

constexpr std::string_view kInFunction = "void f([[maybe_unused]] Dog* dog) { @; }";
constexpr std::string_view kInClass = "struct A : Class<A> { @ }; A* a = A::create();";
constexpr std::string_view kAsClass = "struct A @; auto* a = A::create();";
constexpr std::string_view kInRecord = "struct R { @ }; Record<R> r;";

constexpr auto kMisuses = std::to_array<Misuse>({
    {"Dog@ dog;", "*", "", "an_object_cannot_be_a_variable"},
    {"Dog* dog = @;", "Dog::create()", "new Dog", "hold_the_pointer_that_create_returns"},
    {kInFunction, "free(dog)", "delete dog", "is not deleted: write lifeline::free"},
    {kInFunction, "existing(dog).create()", "dog->create()", "create() makes a new object"},
    {kInFunction, "free(Dog::create())", "free(Dog::create(1))", "no constructor takes these"},
    {kInFunction, "free_and_nil(dog)", "free_and_nil(Dog::create())", "needs a variable or field"},
    {"void f(@* p) { free_and_nil(p); }", "Dog", "int", "is for a pointer to an object"},
    {"void f(Field<@>& field) { free(field); }", "Dog*", "int", "is for a field that points to"},
    {kAsClass, ": Class<A, Dog> {}", ": Class<A, Lock> {}", "must be a traceable class itself"},
    {"struct A : @ {}; auto& c = class_of<A>();", "Class<A, Dog>", "Dog",
     "names itself in its base"},
    {kAsClass, ": Class<A> {}", ": Class<Lock> {}", "names itself in its base"},
    {kAsClass, ": Class<A> {}", "final : Class<A> {}", "cannot be final"},
    {kInClass, "virtual void f() {}", "virtual void f() = 0;", "has a pure virtual function"},
    {kInClass, "", "explicit A(int) {}", "move the work of its C++ constructor"},
    {kInClass, "void do_create() {}", "private: void do_create() {}", "do_create(...) in a public"},
    {kInClass, "void do_destroy() override {}", "void do_destroy(int) {}",
     "void do_destroy() override"},
    {kInClass, "void after_construction() override {}",
     "private: void after_construction() override {}", "void after_construction() override"},
    {kInClass, "void before_destruction() override {}", "void before_destruction() const {}",
     "void before_destruction() override"},
    {kInClass, "void free_instance() override {}", "void free_instance(int) {}",
     "void free_instance() override"},
    {kInClass, "static Object* new_instance(const ClassInfo&);",
     "Object* new_instance(const ClassInfo&);",
     "static Object* new_instance(const ClassInfo& type)"},
    {kInClass, "Field<int> n;", "Field<const int> n;", "a Field holds a plain value"},
    {kInClass, "Field<Dog*> dog;", "Field<Dog> dog;", "an object cannot lie inside another"},
    {"struct R@ {};", "", ": Record<R>", "write a plain struct"},
    {"Record<@> r;", "Lock", "Dog", "an object cannot be a record's value"},
    {kInRecord, "void initialize();", "void initialize(int);", "void initialize()"},
    {kInRecord, "void assign(const R&);", "void assign(R&);", "void assign(const T& source)"},
    {kInRecord, "void finalize();", "private: void finalize();", "void finalize()"},
});

std::string filled(std::string_view code, std::string_view part) {
  return std::string(code).replace(code.find('@'), 1, part);
}

/// Checks code that follows the prelude, which is compiled only once.
class Compiler {
 public:
  Compiler() { REQUIRE(compile({scratch_.write("prelude.hpp", kPrelude)}).status == 0); }

  [[nodiscard]] Outcome check(const std::string& code) const {
    return compile({"-fsyntax-only", "-include", scratch_.path("prelude.hpp"),
                    scratch_.write("code.cpp", code)});
  }

 private:
  // Quoted source lines would show a message whether or not it was given.
  static Outcome compile(Lines arguments) {
    arguments.insert(arguments.begin(), {COMPILER, "-std=c++20", "-Werror=unused-result",
                                         "-fno-diagnostics-show-caret", "-I",
                                         std::string(LIFELINE_SOURCE_DIR) + "/trace"});
    return run({arguments});
  }

  Scratch scratch_;
};

TEST_CASE("each misuse is refused with advice, and compiles once it is put right") {
  const Compiler compiler;
  std::string control;
  int count = 0;
  for (const Misuse& misuse : kMisuses) {
    const std::string code = filled(misuse.code, misuse.wrong);
    const Outcome outcome = compiler.check(code);
    INFO(code, "\n", outcome.err);
    CHECK(outcome.status == 1);
    CHECK(contains(outcome.err, misuse.message));
    control += "namespace n" + std::to_string(++count) + " { ";
    control += filled(misuse.code, misuse.right) + " }\n";
  }
  const Outcome outcome = compiler.check(control);
  CHECK_MESSAGE(outcome.status == 0, outcome.err);
}

}  // namespace
}  // namespace lifeline::test
