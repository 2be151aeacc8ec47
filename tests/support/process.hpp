#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

#include "support/scratch.hpp"

namespace lifeline::test {

struct Command {
  std::vector<std::string> arguments;
  std::vector<std::string> environment = {};  ///< "NAME=value" sets, a bare "NAME" unsets.
  std::string input = {};
  std::string folder = {};
};

struct Outcome {
  int status = 0;  ///< 128 plus the signal, if one ended it.
  std::string out;
  std::string err;
};

/// A running program. It is killed with this variable unless it has been waited for.
class Process {
 public:
  explicit Process(const Command& command);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  [[nodiscard]] pid_t id() const { return id_; }
  [[nodiscard]] std::string out_so_far() const;
  Outcome wait();

 private:
  Scratch streams_;
  pid_t id_ = 0;
};

Outcome run(const Command& command);

/// Whether `condition` comes to hold within a generous time.
bool eventually(const std::function<bool()>& condition);

}  // namespace lifeline::test
