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
  if (show.chart) {
    const auto measurement = std::make_shared<Measurement>(*show.chart);
    const auto paint = [measurement](StepNumber /*step*/, float width) {
      return measurement->picture(width);
    };
    tabs_.push_back({std::string(layout::kChartTab), paint, measurement});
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

std::optional<double> Gallery::seconds_to_next_picture() const {
  const bool is_changing = latest_ && latest_->name == wanted_ && latest_->is_unfinished;
  return is_changing ? std::optional(0.15) : std::nullopt;
}

const layout::Picture& Gallery::picture(StepNumber step, float width) const {
  if (latest_ && latest_->name == wanted_ && latest_->step == step && latest_->width == width &&
      !latest_->is_unfinished) {
    return latest_->picture;
  }
  const Tab* tab = shown();
  if (tab != nullptr && tab->measurement && shows_progress_ && !tab->measurement->is_over()) {
    latest_ = {wanted_, step, width, tab->measurement->picture_so_far(width), true};
  } else {
    latest_ = {wanted_, step, width, tab != nullptr ? tab->paint(step, width) : layout::Picture{}};
  }
  return latest_->picture;
}

}  // namespace lifeline::course
