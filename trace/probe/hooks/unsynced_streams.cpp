// After std::ios::sync_with_stdio(false), std::cout and its kin keep text in buffers of their own,
// and call the C library only much later. This records the text as it goes into those buffers.
#include <ios>
#include <iostream>
#include <locale>
#include <ostream>
#include <streambuf>
#include <string_view>

#include "probe/hooks/child_output.hpp"
#include "probe/hooks/output.hpp"
#include "probe/hooks/real_function.hpp"
#include "probe/objects/guard.hpp"

namespace lifeline::probe {
namespace {

/// Hands everything on to the library's buffer for `descriptor`, and keeps nothing itself.
template <class Character>
class RecordingBuffer final : public std::basic_streambuf<Character> {
 public:
  using Buffer = std::basic_streambuf<Character>;
  using Traits = Buffer::traits_type;

  RecordingBuffer(Buffer* real, int descriptor) : real_(real), descriptor_(descriptor) {}

 protected:
  std::streamsize xsputn(const Character* text, std::streamsize size) override {
    const Stream stream = stream_of(descriptor_);
    record_child_output();
    std::streamsize taken = 0;
    {
      const AlreadyRecorded recorded;
      taken = real_->sputn(text, size);
    }
    record_printed(stream, std::basic_string_view<Character>(text, text + taken));
    return taken;
  }

  Traits::int_type overflow(Traits::int_type code) override {
    if (code == Traits::eof()) return sync() == 0 ? Traits::not_eof(code) : Traits::eof();
    const Character character = Traits::to_char_type(code);
    return xsputn(&character, 1) == 1 ? code : Traits::eof();
  }

  int sync() override {
    record_child_output();
    const AlreadyRecorded recorded;
    return real_->pubsync();
  }

  void imbue(const std::locale& locale) override {
    const AlreadyRecorded recorded;
    real_->pubimbue(locale);
  }

  Buffer* setbuf(Character* room, std::streamsize size) override {
    return real_->pubsetbuf(room, size) != nullptr ? this : nullptr;
  }

  Traits::pos_type seekoff(Traits::off_type offset, std::ios::seekdir from,
                           std::ios::openmode mode) override {
    const AlreadyRecorded recorded;
    return real_->pubseekoff(offset, from, mode);
  }

  Traits::pos_type seekpos(Traits::pos_type position, std::ios::openmode mode) override {
    const AlreadyRecorded recorded;
    return real_->pubseekpos(position, mode);
  }

 private:
  Buffer* real_;
  int descriptor_;
};

/// The buffers are never freed, since the streams are flushed after every static has ended.
template <class Character>
void record_streams(std::basic_ostream<Character>& out, std::basic_ostream<Character>& error,
                    std::basic_ostream<Character>& log) {
  out.rdbuf(new RecordingBuffer<Character>(out.rdbuf(), fileno(stdout)));
  error.rdbuf(new RecordingBuffer<Character>(error.rdbuf(), fileno(stderr)));
  log.rdbuf(error.rdbuf());
}

}  // namespace
}  // namespace lifeline::probe

// NOLINTNEXTLINE(*-parameter-name): the library's is a reserved name.
bool std::ios_base::sync_with_stdio(bool is_wanted) {
  using namespace lifeline::probe;
  static auto* const real = real_function<bool(bool)>("_ZNSt8ios_base15sync_with_stdioEb");
  if (!Busy::may_start()) return real(is_wanted);
  const Busy busy;
  const bool was_synced = real(is_wanted);
  if (was_synced && !is_wanted) {
    record_streams(std::cout, std::cerr, std::clog);
    record_streams(std::wcout, std::wcerr, std::wclog);
  }
  return was_synced;
}
