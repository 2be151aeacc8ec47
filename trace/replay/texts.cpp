#include "replay/texts.hpp"

#include <string>
#include <utility>

namespace lifeline::replay {

std::string_view Texts::keep(std::string_view text) {
  return text.empty() ? "" : entry_for(text).text();
}

std::string_view Texts::keep_unique(std::string_view name) {
  for (std::string numbered;; name = numbered) {
    Entry& entry = entry_for(name);
    if (++entry.uses == 1) return entry.text();
    numbered.assign(entry.text()).append("#").append(std::to_string(entry.uses));
  }
}

bool Texts::contains(std::string_view text) const {
  return slots_[slot_of(text)].letters != nullptr;
}

std::size_t Texts::slot_of(std::string_view text) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = std::hash<std::string_view>{}(text)&mask;
  while (slots_[slot].letters != nullptr && slots_[slot].text() != text) slot = (slot + 1) & mask;
  return slot;
}

Texts::Entry& Texts::entry_for(std::string_view text) {
  if (count_ >= slots_.size() / 4 * 3) {
    for (const Entry& entry : std::exchange(slots_, std::vector<Entry>(slots_.size() * 2))) {
      if (entry.letters != nullptr) slots_[slot_of(entry.text())] = entry;
    }
  }
  Entry& entry = slots_[slot_of(text)];
  if (entry.letters == nullptr) {
    char* letters = static_cast<char*>(letters_.allocate(text.size() + 1, 1));
    letters[text.copy(letters, text.size())] = '\0';
    entry = {letters, static_cast<std::uint32_t>(text.size())};
    ++count_;
  }
  return entry;
}

}  // namespace lifeline::replay
