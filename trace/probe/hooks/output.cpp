#include "probe/hooks/output.hpp"

#include <unistd.h>

#include <cstdio>
#include <ext/stdio_sync_filebuf.h>
#include <iostream>
#include <string>

#include "lifeline/record/event.hpp"
#include "lifeline/record/immortal.hpp"
#include "lifeline/record/json_text.hpp"
#include "lifeline/record/recorder.hpp"

namespace lifeline::probe {
namespace {

/// A C stream, and a C++ buffer on top of it, that record what passes through to `Descriptor`.
template <int Descriptor>
class Tap {
 public:
  [[nodiscard]] std::FILE* file() const { return file_; }
  std::streambuf* buffer() { return &buffer_; }

 private:
  std::FILE* open_stream() {
    cookie_io_functions_t functions{};
    functions.write = [](void* tap, const char* bytes, std::size_t size) {
      return static_cast<Tap*>(tap)->pass_on({bytes, size});
    };
    std::FILE* file = fopencookie(this, "w", functions);
    std::setvbuf(file, nullptr, _IONBF, 0);
    file->_fileno = Descriptor;  // For fileno(stdout).
    return file;
  }

  ssize_t pass_on(std::string_view bytes) {
    if (record::recording()) trace(bytes);
    std::size_t written = 0;
    while (written < bytes.size()) {
      const ssize_t count = write(Descriptor, bytes.data() + written, bytes.size() - written);
      if (count < 0) break;
      written += static_cast<std::size_t>(count);
    }
    return static_cast<ssize_t>(written);
  }

  void trace(std::string_view bytes) {
    pending_ += bytes;
    const std::size_t whole = record::whole_characters(pending_);
    if (whole == 0) return;
    record::Event event("output");
    event.text("text", std::string_view(pending_).substr(0, whole));
    if (Descriptor == STDERR_FILENO) event.text("stream", "stderr");
    event.here().write();
    pending_.erase(0, whole);
  }

  std::string pending_;  // The first bytes of a character. The stream's lock guards it.
  std::FILE* file_ = open_stream();
  __gnu_cxx::stdio_sync_filebuf<char> buffer_{file_};
};

}  // namespace

void record_output() {
  record::immortal<std::ios_base::Init>();  // This runs before any static, std::cout included.
  auto& out = record::immortal<Tap<STDOUT_FILENO>>();
  auto& error = record::immortal<Tap<STDERR_FILENO>>();
  stdout = out.file();
  stderr = error.file();
  std::cout.rdbuf(out.buffer());
  std::cerr.rdbuf(error.buffer());
  std::clog.rdbuf(error.buffer());
}

}  // namespace lifeline::probe
