#include "course/gallery.hpp"

#include <algorithm>
#include <cctype>

namespace lifeline::course {

std::string Gallery::Tab::title() const {
  return static_cast<char>(std::toupper(name.front())) + name.substr(1);
}

void Gallery::hang(const Show& show, bool is_scene) {
  const replay::Trace& trace = show.recording.trace;
  latest_.reset();
  tabs_.clear();
  for (const layout::View view : layout::kViews) {
    if (layout::has_picture(trace, view))
      tabs_.push_back({std::string(name_of(view)), layout::painter_of(trace, view)});
  }
  if (!show.view.empty()) {
    wanted_ = show.view;
    is_learners_choice_ = false;
  } else if (is_scene && !is_learners_choice_) {
    wanted_.clear();
  }
}

const Gallery::Tab* Gallery::shown() const {
  const auto tab = std::ranges::find(tabs_, wanted_, &Tab::name);
  return tab != tabs_.end() ? &*tab : nullptr;
}

void Gallery::choose(std::string_view name) {
  wanted_ = name;
  is_learners_choice_ = true;
}

void Gallery::turn() {
  const auto next = static_cast<std::size_t>(shown() != nullptr ? shown() - tabs_.data() + 1 : 0);
  choose(next < tabs_.size() ? std::string_view(tabs_[next].name) : "");
}

const layout::Picture& Gallery::picture(StepNumber step, float width) const {
  if (!latest_ || latest_->name != wanted_ || latest_->step != step || latest_->width != width) {
    const Tab* tab = shown();
    latest_ = {wanted_, step, width, tab != nullptr ? tab->paint(step, width) : layout::Picture{}};
  }
  return latest_->picture;
}

}  // namespace lifeline::course
