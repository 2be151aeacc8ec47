// A unique_ptr is used after it has been moved from.
#include <iostream>
#include <memory>
#include <string>

struct Job {
  std::string id = "j1";

  void run() { std::cout << id << "\n"; }
};

void submit(std::unique_ptr<Job> j) { j->run(); }

int main() {
  auto job = std::make_unique<Job>();
  submit(std::move(job));
  job->run();  // null-use
}
