// Small programs for the tests of the trace. The argument chooses one. The tests find a line by
// the comment at its end.
#ifdef _WIN32
#include <windows.h>
#else
#include <sys/wait.h>
#include <unistd.h>
#endif

#include <cerrno>
#include <chrono>
#include <csignal>
#include <exception>
#include <iostream>
#include <iterator>
#include <lifeline/lifeline.hpp>
#include <map>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace {

using lifeline::Class;
using lifeline::Field;
using lifeline::Record;

struct Animal : Class<Animal> {
  void do_create(const std::string& text) {
    if (text == "fail") throw std::invalid_argument("bad name");
    name = text;  // sets the name
  }
  void do_destroy() override {}
  Field<std::string> name{"name"};
};

struct GuideDog : Class<GuideDog, Animal> {
  void do_create(const std::string& text) {
    inherited().create(text);  // hands on
  }
  Field<Animal*> companion{"companion"};
};

struct Lock {
  Field<int> turns{"turns"};
};

void life() {
  GuideDog* dog = GuideDog::create("Rex");  // creates
  dog->companion = dog;
  lifeline::free(dog);  // frees
}

void idle_frees() {
  const Animal* animal = Animal::create("Rex");
  lifeline::free(animal);
  const Animal* other = Animal::create("Tom");
  lifeline::free(animal);
  lifeline::free(nullptr);
  std::cout << other->name;
}

void values() {
  struct Wrapper {
    Field<int> inner{"inner"};
  };
  struct Values : Class<Values> {
    Field<int> whole{"whole"};
    Field<float> single{"single"};
    Field<double> twice{"twice"};
    Field<std::vector<int>> list{"list"};
    Field<Wrapper> wrapper{"wrapper"};
  };
  Values* object = Values::create();
  object->whole = -3;
  object->single = 0.1F;
  object->twice = 1.0 + 1.0 / 1024;
  object->list->push_back(1);
  object->wrapper->inner = 5;
  lifeline::free(object);
}

void records() {
  try {
    const Record<Lock> lock;
    Record<Lock> copy = lock;
    copy->turns = 2;
    throw std::runtime_error("stop");
  } catch (const std::runtime_error&) {
    const Record<Lock> calm;
  }
}

void record_field() {
  struct Door : Class<Door> {
    Field<Record<Lock>> latch{"latch"};
  };
  lifeline::free(Door::create());
}

void rethrow() {
  try {
    try {
      lifeline::free(GuideDog::create("fail"));
    } catch (...) {
      throw;
    }
  } catch (const std::invalid_argument&) {
    return;
  }
}

void unseen_throws() {
  try {
    const Record<Lock> lock;
    std::cout << std::stoi("no number");
  } catch (const std::exception&) {
    try {
      const Record<Lock> lock;
      std::rethrow_exception(std::current_exception());
    } catch (const std::exception&) {
      return;
    }
  }
}

void finally() {
  lifeline::try_finally([] {}, [] {});
  try {
    lifeline::try_finally([] { throw 1; }, [] { throw 2.0; });
  } catch (double) {
    return;
  }
}

void uncaught() { throw std::runtime_error("nobody catches this"); }

void through_noexcept() noexcept {
  const Record<Lock> lock;
  uncaught();
}

void own_terminate_handler() {
  static const std::terminate_handler previous = std::get_terminate();
  std::set_terminate([] {
    lifeline::free(Animal::create("last"));
    previous();
  });
  uncaught();
}

void threads() {
  std::vector<std::jthread> workers(8);
  for (std::jthread& worker : workers) {
    worker = std::jthread([] {
      for (int round = 0; round < 100; ++round) {
        life();
        rethrow();
      }
    });
  }
}

void kill_self() {
#ifdef _WIN32
  TerminateProcess(GetCurrentProcess(), 1);
#else
  std::raise(SIGKILL);
#endif
}

void killed() {
  struct Victim : Class<Victim> {
    void do_destroy() override { kill_self(); }
  };
  for (int round = 0; round < 500; ++round) life();
  lifeline::free(Victim::create());
}

void name_from_input() {
  const std::string text(std::istreambuf_iterator<char>(std::cin), {});
  lifeline::free(Animal::create(text));
}

void forks() {
#ifndef _WIN32
  if (fork() == 0) {
    for (int round = 0; round < 5; ++round) life();
    std::exit(0);
  }
  wait(nullptr);
#endif
  life();
}

void waits() {
  life();
  std::cout << "waiting" << std::flush;
  std::this_thread::sleep_for(std::chrono::hours(1));
}

void exits() {
  static const Record<Lock> lock;
  std::exit(3);
}

void keeps_errno() {
  errno = EDOM;
  for (int round = 0; round < 100; ++round) life();
  std::cout << (errno == EDOM ? "kept" : "changed");
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string, void (*)()> scenarios = {
      {"life", life},
      {"idle-frees", idle_frees},
      {"values", values},
      {"records", records},
      {"record-field", record_field},
      {"rethrow", rethrow},
      {"unseen-throws", unseen_throws},
      {"finally", finally},
      {"uncaught", uncaught},
      {"through-noexcept", through_noexcept},
      {"terminate", std::terminate},
      {"own-terminate-handler", own_terminate_handler},
      {"threads", threads},
      {"killed", killed},
      {"name-from-input", name_from_input},
      {"forks", forks},
      {"waits", waits},
      {"exits", exits},
      {"keeps-errno", keeps_errno}};
  scenarios.at(argv[argc - 1])();
}
