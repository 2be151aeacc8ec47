#include "foreign.hpp"

Handle::~Handle() { delete number; }

void discard(Ticket* ticket) { delete ticket; }

void append(std::vector<int>& numbers) { numbers.push_back(7); }
