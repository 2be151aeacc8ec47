#include "probe/hooks/child_output.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "lifeline/record/event.hpp"
#include "lifeline/record/json_text.hpp"
#include "lifeline/record/no_cancellation.hpp"
#include "probe/hooks/output.hpp"
#include "probe/hooks/output_relay.hpp"
#include "probe/objects/guard.hpp"

namespace lifeline::probe {
namespace {

/// A child process, with all that it starts in turn.
struct ChildProcess {
  std::unique_ptr<OutputRelay> relay;
  std::array<Stream, 2> streams;  // Of the relay's channels.
  record::Where where;
  std::array<std::string, 2> unrecorded = {};
};

struct ChildProcesses {
  std::mutex mutex;
  std::vector<ChildProcess> running;
};

constinit std::atomic<bool> has_child_processes = false;

/// Records each line as a step. Unless `is_last`, the start of a character waits for its rest.
void record_lines(ChildProcess& child, std::size_t channel, bool is_last) {
  std::string& text = child.unrecorded[channel];
  const std::size_t whole = is_last ? text.size() : record::whole_characters(text);
  for (std::string_view rest(text.data(), whole); !rest.empty();) {
    const std::size_t end = rest.find('\n');
    const std::string_view line = end == std::string_view::npos ? rest : rest.substr(0, end + 1);
    record_printed_at(child.streams[channel], line, child.where);
    rest.remove_prefix(line.size());
  }
  text.erase(0, whole);
}

/// Returns whether the child can print no more.
bool record_child(ChildProcess& child) {
  const bool has_ended = !child.relay->catch_up();
  while (const auto piece = child.relay->next_piece()) {
    child.unrecorded[piece->channel] += piece->text;
    record_lines(child, piece->channel, false);
  }
  if (!has_ended) return false;
  for (const std::size_t channel : {0U, 1U}) record_lines(child, channel, true);
  if (child.relay->has_dropped_text()) {
    record::Event::late("note")
        .text("text", "A child process printed more than 16 MB, and the rest is not recorded.")
        .write();
  }
  return true;
}

/// Makes `descriptor` lead where `source` does. Whether it survives an exec stays as it was.
void redirect(int descriptor, int source) {
  dup3(source, descriptor, (fcntl(descriptor, F_GETFD) & FD_CLOEXEC) != 0 ? O_CLOEXEC : 0);
}

}  // namespace

RelayedStreams::RelayedStreams() {
  if (!Busy::may_start()) return;
  const std::array streams{stream_of(STDOUT_FILENO), stream_of(STDERR_FILENO)};
  if (streams[0] == Stream::none && streams[1] == Stream::none) return;
  record_child_output();
  record::attached_probe->catch_up();
  const Busy busy;
  const record::NoCancellation no_cancellation;
  // Two channels to one file would lose the order between the child's streams.
  const bool is_one_file =
      streams[0] == streams[1] ||
      (streams[0] != Stream::none && streams[1] != Stream::none && streams_share_a_file());
  auto relay =
      OutputRelay::start({streams[0] != Stream::none ? STDOUT_FILENO : -1,
                          streams[1] != Stream::none && !is_one_file ? STDERR_FILENO : -1});
  if (!relay) return;
  for (const std::size_t index : {0U, 1U}) {
    if (streams[index] == Stream::none) continue;
    const int descriptor = index == 0 ? STDOUT_FILENO : STDERR_FILENO;
    originals_[index] = copy_out_of_the_way(descriptor);
    if (originals_[index] >= 0) redirect(descriptor, relay->input(is_one_file ? 0 : index));
  }
  relay->close_inputs();
  auto& children = record::immortal<ChildProcesses>();
  const std::lock_guard lock(children.mutex);
  children.running.push_back({std::move(relay), streams, record::attached_probe->where()});
  has_child_processes = true;
}

RelayedStreams::~RelayedStreams() {
  const Busy busy;
  const record::NoCancellation no_cancellation;
  for (const std::size_t index : {0U, 1U}) {
    if (originals_[index] < 0) continue;
    if (!is_kept_) redirect(index == 0 ? STDOUT_FILENO : STDERR_FILENO, originals_[index]);
    close(originals_[index]);
  }
}

void record_child_output() {
  if (!has_child_processes || !Busy::may_start()) return;
  const Busy busy;
  const record::NoCancellation no_cancellation;
  auto& children = record::immortal<ChildProcesses>();
  const std::lock_guard lock(children.mutex);
  std::erase_if(children.running, record_child);
  has_child_processes = !children.running.empty();
}

}  // namespace lifeline::probe
