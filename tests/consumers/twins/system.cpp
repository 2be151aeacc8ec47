// Where the library meets the operating system. The argument chooses a case.
#ifdef _WIN32
// First, so that its macros are there for the library's headers to trip over.
#include <windows.h>
#endif

#include <csignal>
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

void in_a_destructor(void (*action)()) {
  struct Doomed : Class<Doomed> {
    void do_destroy() override { last_act(); }
    void (*last_act)() = nullptr;
  };
  Doomed* doomed = Doomed::create();
  doomed->last_act = action;
  free(doomed);
}

volatile int* volatile nowhere = nullptr;
volatile int zero = 0;

void recurse() {
  const volatile int copy = zero;
  if (copy == 0) recurse();
  zero = copy;
}

void handles_crash() {
  std::signal(SIGSEGV, [](int /*signal*/) { std::exit(5); });
  *nowhere = 1;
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
  const std::map<std::string, void (*)()> cases = {
      {"threads-in-turn", threads_in_turn},
      {"pages", pages},
      {"null", [] { in_a_destructor([] { *nowhere = 1; }); }},
      {"divide", [] { in_a_destructor([] { zero = 7 / zero; }); }},
      {"abort", [] { in_a_destructor([] { std::abort(); }); }},
      {"overflow", [] { in_a_destructor(recurse); }},
      {"handles-crash", handles_crash},
      {"environment", [] { std::exit(std::system("echo %LIFELINE_TRACE_TAKEN%")); }},
      {"keeps-last-error", keeps_last_error},
      {"exits-256", [] { std::exit(256); }}};
  cases.at(argv[argc - 1])();
}
