// Where the library meets the operating system. The argument chooses a case.
#ifdef _WIN32
// First, so that its macros are there for the library's headers to trip over.
#include <windows.h>
#endif

#include <cstdlib>
#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>
#include <lifeline/ownership.hpp>
#include <map>
#include <stdexcept>
#include <string>
#include <thread>

namespace {

using namespace lifeline;

struct Dog : Class<Dog> {
  void do_create(const std::string& text) {
    if (text.empty()) throw std::invalid_argument("no name");
    name = text;
  }
  Field<std::string> name{"name"};
};

struct Ticket : Pooled<Ticket, Object, Threads::any> {};

void threads_in_turn() {
  const Shared<Dog> rex = Shared<Dog>::make("Rex");
  for (int turn = 0; turn < 3; ++turn) {
    std::thread([guest = rex] {
      free(Ticket::create());
      try {
        free(Dog::create(""));
      } catch (const std::invalid_argument&) {
        free(Dog::create("Žofie 犬"));
      }
    }).join();
  }
}

void pages() {
  Ticket* tickets[3000];
  for (Ticket*& ticket : tickets) ticket = Ticket::create();
  for (Ticket* ticket : tickets) free(ticket);
  std::cout << Ticket::pool().release_empty_chunks() << " chunks\n";
}

void crash() {
  struct Doomed : Class<Doomed> {
    void do_destroy() override { *nowhere = 1; }
    volatile int* volatile nowhere = nullptr;
  };
  free(Doomed::create());
}

void keeps_last_error() {
#ifdef _WIN32
  SetLastError(ERROR_BAD_LENGTH);
  for (int round = 0; round < 1000; ++round) free(Dog::create("Rex"));
  std::cout << (GetLastError() == ERROR_BAD_LENGTH ? "kept" : "changed");
#endif
}

}  // namespace

int main(int argc, char** argv) {
#ifdef _WIN32
  SetErrorMode(SEM_NOGPFAULTERRORBOX);
#endif
  const std::map<std::string, void (*)()> cases = {{"threads-in-turn", threads_in_turn},
                                                   {"pages", pages},
                                                   {"crash", crash},
                                                   {"keeps-last-error", keeps_last_error},
                                                   {"exits-256", [] { std::exit(256); }}};
  cases.at(argv[argc - 1])();
}
