// generate_program SEED FILE
//
// Writes a random program in C++11 whose classes print their own constructors, assignments and
// destructors: "STEP CLASS ADDRESS SOURCE NAME". NAME is what the source calls the object, or "-".
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <fstream>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace {

constexpr const char* kPrologue = R"(#include <cstdio>
#include <memory>
#include <string>
#include <utility>
#include <vector>

typedef const std::string& Name;
int fuse = 0;
std::string in(Name owner, const char* member) { return owner == "-" ? owner : owner + member; }
void say(const char* step, const char* type, const void* self, const void* source, Name name) {
  std::printf("%s %s %p %p %s\n", step, type, self, source, name.c_str());
}
void burn() {
  if (fuse > 0 && --fuse == 0) throw 0;
}
)";

constexpr const char* kClass = R"(
struct {0}{1} {{
{2}  explicit {0}(Name name){3} {{ burn(); say("value", "{0}", this, 0, name); }}
  {0}() : {0}("-") {{ burn(); say("default", "{0}", this, 0, "-"); }}
  {0}(const {0}& o){4} {{ say("copy", "{0}", this, &o, "-"); }}
  {0}({0}&& o) {6}{5} {{ say("move", "{0}", this, &o, "-"); }}
  {0}& operator=(const {0}& o) {{ say("copy=", "{0}", this, &o, "-"); {7}return *this; }}
  {0}& operator=({0}&& o) {{ say("move=", "{0}", this, &o, "-"); return *this; }}
  {8}~{0}() {{ say("destructor", "{0}", this, 0, "-"); }}
}};
struct Implicit{0} : {0} {{ {0} second; }};
struct Aggregate{0} {{ {0} first; int number; {0} second; }};
{0} make{0}(Name name) {{ {0} result(name); return result; }}
void take{0}({0} parameter) {{}}
)";

// {0} is a class and {1} a fresh name.
const std::vector<std::string> kStatements = {
    R"({0} {1}("{1}");)",
    R"({0} {1};)",
    R"({0} {1} = make{0}("{1}");)",
    R"({0}{{"temporary"}};)",
    R"(const {0}& {1} = {0}("temporary");)",
    R"(take{0}({0}("-"));)",
    R"({0} {1}[2] = {{{{}}, {{}}}};)",
    R"({0} {1}("{1}"); {0} {1}c = {1}; {0} {1}m = std::move({1}); take{0}({1}m);)",
    R"({0} {1}("{1}"); {0} {1}b; {1} = {1}b; {1}b = {0}("temporary");)",
    R"(delete new {0}("new_{0}");)",
    R"(delete[] new {0}[2];)",
    R"(std::unique_ptr<{0}> {1}(new {0}("new_{0}"));)",
    R"(auto {1} = std::make_shared<{0}>("new_{0}"); auto {1}c = {1}; {1}.reset();)",
    R"(std::vector<{0}> {1}; {1}.emplace_back("{1}[0]"); {1}.emplace_back("{1}[1]");)",
    R"(Implicit{0} {1}; Implicit{0} {1}c = {1}; {1} = {1}c; {0} {1}s = {1};)",
    R"(Aggregate{0} {1}; Aggregate{0} {1}m = std::move({1});)",
    R"(static {0} {1}("{1}");)",
    R"({0} {1}("{1}"); auto {1}l = [{1}] {{}}; {1}l();)",
    R"(try {{ throw {0}("exception"); }} catch (const {0}&) {{}})",
};

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  std::string program() {
    constexpr int kFunctions = 16;
    std::string text = kPrologue;
    for (std::size_t i = 0; i < kClasses; ++i) text += next_class();
    std::string calls;
    for (int i = 0; i < kFunctions; ++i) {
      text += fmt::format("\nvoid scene{}() {{\n{}}}\n", i, block(0));
      calls += fmt::format("  scene{}();\n", i);
    }
    return text + fmt::format("\nC1 global(\"global\");\n\nint main() {{\n{}}}\n", calls);
  }

 private:
  static constexpr std::size_t kClasses = 6;

  struct Class {
    std::set<std::size_t> family;  // Itself and its bases.
    std::set<std::size_t> virtual_bases;
  };

  /// The standard's distributions differ between libraries; this does not.
  std::size_t below(std::size_t limit) { return random_() % limit; }

  std::string next_class() {
    const std::size_t index = classes_.size();
    Class made{{index}, {}};
    std::vector<std::string> bases;
    std::set<std::size_t> initialised;
    for (std::size_t base = 0; base < index; ++base) {
      const Class& other = classes_[base];
      std::set<std::size_t> family = made.family;
      family.insert(other.family.begin(), other.family.end());
      if (below(3) != 0 || family.size() != made.family.size() + other.family.size()) continue;
      const bool is_virtual = below(3) == 0;
      made.family = family;
      made.virtual_bases.insert(other.virtual_bases.begin(), other.virtual_bases.end());
      if (is_virtual) made.virtual_bases.insert(base);
      initialised.insert(base);
      bases.push_back(fmt::format("{}C{}", is_virtual ? "virtual " : "", base));
    }
    initialised.insert(made.virtual_bases.begin(), made.virtual_bases.end());
    classes_.push_back(made);
    return class_text(index, bases, initialised);
  }

  std::string class_text(std::size_t index, const std::vector<std::string>& bases,
                         const std::set<std::size_t>& initialised) {
    std::vector<std::string> values;
    std::vector<std::string> copies;
    std::vector<std::string> moves;
    std::string members = below(2) == 0 ? "" : "  int number = 1;\n";
    std::string assignments;
    for (const std::size_t base : initialised) {
      values.push_back(fmt::format("C{}(name)", base));
      copies.push_back(fmt::format("C{}(o)", base));
      moves.push_back(fmt::format("C{}(std::move(o))", base));
      assignments += fmt::format("C{}::operator=(o); ", base);
    }
    for (std::size_t left = index > 0 ? below(3) : 0; left > 0; --left) {
      const std::string name = fmt::format("m{}_{}", index, left);
      members += fmt::format("  C{} {};\n", below(std::min<std::size_t>(index, 3)), name);
      values.push_back(fmt::format(R"({0}(in(name, ".{0}")))", name));
      copies.push_back(fmt::format("{0}(o.{0})", name));
      moves.push_back(fmt::format("{0}(std::move(o.{0}))", name));
      assignments += fmt::format("{0} = o.{0}; ", name);
    }
    const auto list = [](const std::vector<std::string>& items) {
      return items.empty() ? "" : fmt::format(" : {}", fmt::join(items, ", "));
    };
    const char* promise = below(2) == 0 ? "noexcept" : "";
    const char* virtuality = below(3) == 0 ? "virtual " : "";
    return fmt::format(kClass, fmt::format("C{}", index), list(bases), members, list(values),
                       list(copies), list(moves), promise, assignments, virtuality);
  }

  std::string statement(int depth) {
    switch (depth < 2 ? below(10) : 9) {
      case 0: return fmt::format("{{\n{}}}\n", block(depth + 1));
      case 1: return fmt::format("for (int i = 0; i < 2; ++i) {{\n{}}}\n", block(depth + 1));
      case 2: {
        const std::size_t fuse = 1 + below(8);
        return fmt::format("try {{\nfuse = {};\n{}}} catch (int) {{\n}}\nfuse = 0;\n", fuse,
                           block(depth + 1));
      }
      default: break;
    }
    const std::string& pattern = kStatements[below(kStatements.size())];
    const std::string type = fmt::format("C{}", below(kClasses));
    return fmt::format(fmt::runtime(pattern), type, fmt::format("v{}", names_++)) + "\n";
  }

  std::string block(int depth) {
    std::string text;
    for (std::size_t left = 2 + below(3); left > 0; --left) text += statement(depth);
    return text;
  }

  std::mt19937 random_;
  std::vector<Class> classes_;
  int names_ = 0;
};

}  // namespace

int main(int count, char** arguments) {
  if (count != 3) return 2;
  std::ofstream file(arguments[2]);
  file << Generator(static_cast<unsigned>(std::stoul(arguments[1]))).program();
  return file.flush() ? 0 : 1;
}
