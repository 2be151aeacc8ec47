// generate_twins SEEDS FILE
//
// Writes the twins of these seeds, such as 7 or 1-300, as one C++20 program.
#include <exception>
#include <fstream>
#include <iostream>
#include <stdexcept>

#include "generated/generator.hpp"

int main(int count, char** arguments) try {
  using namespace lifeline::generated;
  if (count != 3) throw std::invalid_argument("usage: generate_twins SEEDS FILE");
  const SourceFile file = generate(parse_seeds(arguments[1]));
  if (!(std::ofstream(arguments[2]) << file.text << std::flush)) {
    throw std::runtime_error(std::string("cannot write ") + arguments[2]);
  }
} catch (const std::exception& error) {
  std::cerr << "generate_twins: " << error.what() << '\n';
  return 2;
}
