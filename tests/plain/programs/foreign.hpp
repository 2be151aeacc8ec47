// The classes and functions of a library that is built without the probe.
#pragma once

#include <vector>

struct Handle {
  Handle() : number(new int(1)) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle();
  int* number;
};

struct Ticket {
  Ticket() {}   // NOLINT(modernize-use-equals-default): each has to be a call.
  ~Ticket() {}  // NOLINT(modernize-use-equals-default)
};

void discard(Ticket* ticket);
void append(std::vector<int>& numbers);
