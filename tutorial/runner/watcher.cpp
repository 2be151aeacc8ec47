#include "runner/watcher.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>

#include <array>

namespace lifeline::runner {

Watcher::Watcher(const std::vector<std::filesystem::path>& files, std::function<void()> on_save,
                 Filter also)
    : changes_(inotify_init1(IN_CLOEXEC | IN_NONBLOCK), "cannot watch files"),
      alarm_(eventfd(0, EFD_CLOEXEC), "cannot watch files"),
      on_save_(std::move(on_save)),
      also_(std::move(also)) {
  // Many editors save by putting a new file in the old one's place, so the folder is watched.
  for (const std::filesystem::path& file : files) {
    std::error_code ignored;
    const std::filesystem::path given = std::filesystem::absolute(file);
    // If it is a link, an editor may write to its target or replace the link.
    for (const auto& name : {given, std::filesystem::weakly_canonical(given, ignored)}) {
      names_.emplace(inotify_add_watch(changes_.number(), name.parent_path().c_str(),
                                       IN_CLOSE_WRITE | IN_MOVED_TO),
                     name.filename());
    }
  }
  thread_ = std::jthread([this](const std::stop_token& stop) { watch(stop); });
}

void Watcher::watch(const std::stop_token& stop) const {
  constexpr int kQuietMilliseconds = 80;  // One save can be several writes.
  const std::stop_callback wake(stop, [this] { eventfd_write(alarm_.number(), 1); });
  std::array<pollfd, 2> sources{{{changes_.number(), POLLIN, 0}, {alarm_.number(), POLLIN, 0}}};
  for (bool changed = false; !stop.stop_requested();) {
    if (poll(sources.data(), sources.size(), changed ? kQuietMilliseconds : -1) != 0) {
      changed = read_changes() || changed;
    } else if (std::exchange(changed, false)) {
      on_save_();
    }
  }
}

bool Watcher::read_changes() const {
  alignas(inotify_event) std::array<char, 8192> bytes{};
  const ssize_t size = read(changes_.number(), bytes.data(), bytes.size());
  bool changed = false;
  for (ssize_t at = 0; at < size;) {
    const auto* event = reinterpret_cast<const inotify_event*>(bytes.data() + at);
    changed = changed || (event->len > 0 && names_.contains({event->wd, event->name}));
    changed = changed || (event->len > 0 && also_ && also_(event->name));
    at += static_cast<ssize_t>(sizeof(inotify_event) + event->len);
  }
  return changed;
}

}  // namespace lifeline::runner
