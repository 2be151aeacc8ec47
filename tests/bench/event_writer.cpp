// event_writer HOW COUNT FILE   Writes the same events in one of three ways. The recorder takes its
// file from LIFELINE_TRACE.
#include <cstdint>
#include <cstdio>
#include <string>
#include <string_view>

#include "lifeline/record/event.hpp"
#include "lifeline/record/recorder.hpp"

namespace {

// Volatile, so that neither side can format them beforehand.
const char* volatile step = "constructor";
const char* volatile type = "Widget";
const volatile int kLine = 29;

void record(std::uint64_t count) {
  const std::string_view step_name = step;
  const std::string_view type_name = type;
  for (std::uint64_t id = 1; id <= count && lifeline::record::recording(); ++id) {
    lifeline::record::Event event("begin");
    event.text("step", step_name).number("id", id).text("class", type_name);
    event.here({__FILE__, kLine}).write();
  }
}

bool print(std::uint64_t count, const char* path, bool is_flushed) {
  std::FILE* file = std::fopen(path, "w");
  if (file == nullptr) return false;
  for (unsigned long long id = 1; id <= count; ++id) {
    std::fprintf(file,
                 "{\"event\":\"begin\",\"step\":\"%s\",\"id\":%llu,\"class\":\"%s\",\"line\":%d}\n",
                 step, id, type, kLine);
    if (is_flushed) std::fflush(file);
  }
  return std::fclose(file) == 0;
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 4) return 2;
  const std::string_view how = arguments[1];
  const std::uint64_t events = std::stoull(arguments[2]);
  if (how != "record") return print(events, arguments[3], how == "flush") ? 0 : 1;
  record(events);
}
