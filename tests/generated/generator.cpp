#include "generated/generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <stdexcept>

#include "generated/fragment.hpp"

namespace lifeline::generated {
namespace {

using Texts = std::vector<std::string_view>;

/// Code around some statements. If it has a `call`, it is a declaration, and the call runs it.
/// `{0}` stands for a number that makes its names unique.
struct Surrounding {
  Texts before;
  Texts after;
  std::string_view call = {};
};

const std::vector<Surrounding> kSurroundings = {
    {{"{{"}, {"}}"}},
    {{"if (total >= 0) {{"}, {"}}"}},
    {{"for (int pass{0} = 0; pass{0} < 2; ++pass{0}) {{"}, {"}}"}},
    {{"try {{"}, {"}} catch (const std::bad_alloc&) {{", "  total = 0;", "}}"}},
    {{"auto work{0} = [&] {{"}, {"}};", "work{0}();"}},
    {{"std::thread thread{0}([&] {{"}, {"}});", "thread{0}.join();"}},
    {{"void step{0}() {{"}, {"}}"}, "step{0}();"},
    {{"template <class Tag>", "void generic{0}(Tag) {{"}, {"}}"}, "generic{0}('a');"},
    {{"void recurse{0}(int depth) {{", "  if (depth > 0) return recurse{0}(depth - 1);"},
     {"}}"},
     "recurse{0}(3);"},
    {{"struct Game{0} {{", "  void play();", "}};", "void Game{0}::play() {{"},
     {"}}"},
     "std::make_unique<Game{0}>()->play();"},
    {{"struct Setup{0} {{", "  Setup{0}();", "}};", "Setup{0}::Setup{0}() {{"},
     {"}}"},
     "Setup{0} setup{0};"},
    {{"struct Cleanup{0} {{", "  ~Cleanup{0}();", "}};", "Cleanup{0}::~Cleanup{0}() {{"},
     {"}}"},
     "{{ Cleanup{0} cleanup; }}"}};

void append(Lines& lines, const Lines& more, std::string_view indent = {}) {
  for (Line line : more) {
    line.text.insert(0, indent);
    lines.push_back(std::move(line));
  }
}

/// Builds the lines of one seed's twins.
class ProgramBuilder {
 public:
  explicit ProgramBuilder(unsigned seed) : random_(seed) {}

  Lines build(const Pattern& fault) {
    const int group_count = random_.between(1, 2);
    const int faulty_group = random_.between(1, group_count);
    Lines body;
    for (int group = 1; group <= group_count; ++group) {
      std::vector<Fragment> fragments;
      if (group == faulty_group) fragments.push_back(fill_in(fault, ++names_, true, random_));
      for (int i = random_.between(1, 2); i > 0; --i) fragments.push_back(correct_fragment());
      Lines statements = interleave(std::move(fragments));
      for (int i = random_.between(0, 2); i > 0; --i) statements = surround(statements);
      append(body, statements);
    }
    Lines program = declarations_;
    program.push_back({"int run() {"});
    append(program, body, "  ");
    program.push_back({R"(  std::cout << "total " << total << '\n';)"});
    program.push_back({fmt::format("  return {};", random_.one_in(8) ? 3 : 0)});
    program.push_back({"}"});
    return program;
  }

 private:
  Fragment correct_fragment() {
    static const std::vector<Pattern> correct = correct_patterns();
    const Pattern pattern = random_.pick(random_.one_in(3) ? faults() : correct);
    return fill_in(pattern, ++names_, false, random_);
  }

  /// Mixes the sections of the fragments, and keeps the order within each.
  Lines interleave(std::vector<Fragment> fragments) {
    for (const Fragment& fragment : fragments) append(declarations_, fragment.declarations);
    Lines statements;
    while (!fragments.empty()) {
      std::vector<Lines>& sections = fragments[random_.below(fragments.size())].sections;
      append(statements, sections.front());
      sections.erase(sections.begin());
      std::erase_if(fragments, [](const Fragment& fragment) { return fragment.sections.empty(); });
    }
    return statements;
  }

  Lines surround(const Lines& statements) {
    const Surrounding surrounding = random_.pick(kSurroundings);
    const int number = ++names_;
    const auto numbered = [number](std::string_view text) {
      return Line{fmt::format(fmt::runtime(text), number)};
    };
    Lines lines;
    for (const std::string_view text : surrounding.before) lines.push_back(numbered(text));
    append(lines, statements, "  ");
    for (const std::string_view text : surrounding.after) lines.push_back(numbered(text));
    if (surrounding.call.empty()) return lines;
    append(declarations_, lines);
    return {numbered(surrounding.call)};
  }

  Random random_;
  int names_ = 0;
  Lines declarations_;
};

/// Adds one twin to the file, in a namespace of its own, and returns the statement that runs it.
std::string add_twin(SourceFile& file, unsigned seed, const Pattern& fault, const Lines& lines,
                     bool faulty) {
  const std::string_view form = faulty ? "faulty" : "correct";
  Twin twin{fmt::format("{}-{}", seed, form), fault};
  file.text += fmt::format("\nnamespace {}{} {{\n", form, seed);
  file.text += fmt::format("constexpr char this_twin[] = \"{}\";\n", twin.name);
  for (const Line& line : lines) {
    if (!(faulty ? line.in_faulty : line.in_correct)) continue;
    file.text += line.text;
    if (faulty && line.planted) {
      twin.line = static_cast<int>(std::ranges::count(file.text, '\n')) + 1;
      file.text += fmt::format("  // {}: {}", fault.name, fault.kind);
    }
    file.text += '\n';
  }
  file.text += "}\n";
  file.twins.push_back(twin);
  return fmt::format("  if (!std::strcmp(argv[1], \"{}\")) return {}{}::run();\n", twin.name, form,
                     seed);
}

unsigned parse_seed(std::string_view text) {
  unsigned seed = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seed);
  return error == std::errc() && end == text.data() + text.size() ? seed : 0;
}

}  // namespace

Seeds parse_seeds(std::string_view text) {
  const std::size_t dash = text.find('-');
  const Seeds seeds{parse_seed(text.substr(0, dash)),
                    parse_seed(dash == std::string_view::npos ? text : text.substr(dash + 1))};
  if (seeds.first == 0 || seeds.last < seeds.first || seeds.last > 1'000'000'000) {
    throw std::invalid_argument(
        fmt::format("\"{}\" is not a seed or a range of seeds, such as 7 or 1-300", text));
  }
  return seeds;
}

const std::vector<Pattern>& faults() {
  // The lists take turns, so that a short range of seeds has some of each.
  static const std::vector<Pattern> all = [] {
    std::multimap<std::size_t, Pattern> placed;
    for (const std::vector<Pattern>& list :
         {dead_heap_patterns(), dead_element_patterns(), dead_local_patterns(),
          bad_access_patterns(), ownership_patterns()}) {
      // Every second pattern comes first, since neighbours in a list are alike.
      for (std::size_t i = 0; i < list.size(); ++i) {
        placed.emplace(i % 2 * 1000 + i * 1000 / list.size(), list[i]);
      }
    }
    std::vector<Pattern> patterns;
    patterns.reserve(placed.size());
    for (const auto& [place, pattern] : placed) patterns.push_back(pattern);
    return patterns;
  }();
  return all;
}

SourceFile generate(Seeds seeds) {
  SourceFile file{std::string(shared_declarations()), {}};
  std::string calls;
  for (unsigned seed = seeds.first; seed <= seeds.last; ++seed) {
    const Pattern& fault = faults()[(seed - 1) % faults().size()];
    const Lines lines = ProgramBuilder(seed).build(fault);
    for (const bool faulty : {false, true}) calls += add_twin(file, seed, fault, lines, faulty);
  }
  file.text += fmt::format(
      "\nint main(int argc, char** argv) {{\n  if (argc != 2) return 64;\n{}  return 64;\n}}\n",
      calls);
  return file;
}

}  // namespace lifeline::generated
