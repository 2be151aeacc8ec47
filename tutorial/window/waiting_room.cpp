#include "window/waiting_room.hpp"

#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include <future>
#include <thread>

#include "window/imgui_version.hpp"
#include "window/job.hpp"
#include "window/widgets.hpp"

namespace lifeline::window {
namespace {

/// Returns whether Cancel was clicked.
bool draw_waiting_room(const Look& look, const std::string& name, course::Headway headway) {
  bool is_cancelled = false;
  ImGui::GetBackgroundDrawList()->AddRectFilled({0, 0}, ImGui::GetIO().DisplaySize,
                                                colour::kWindow);
  overlay(look, {look.px(520), look.px(156)}, [&](Rect rest) {
    write(rest.cut_top(look.px(32), look.px(14)), look.title, colour::kText, "Reading " + name);
    progress_bar(look, rest.cut_top(look.px(8)), headway.share());
    Rect foot = rest.cut_bottom(look.px(32));
    constexpr std::string_view kCancel = "Cancel (Esc)";
    is_cancelled = button(look, foot.cut_right(button_width(look, kCancel)), {kCancel});
    write(foot, look.text, colour::kBody, headway.done > 0 ? headway.label() : "");
  });
  return is_cancelled;
}

bool gives_up(const Input& input) {
  return input.wants_to_close || std::ranges::any_of(input.keys, [](KeyPress key) {
           return key.key == GLFW_KEY_ESCAPE || key.key == GLFW_KEY_Q || key.letter == 'q';
         });
}

}  // namespace

std::optional<course::Tour> wait_for_tour(const Opening& opening, const Options& options,
                                          std::optional<Platform>& platform) {
  SharedHeadway headway;
  std::packaged_task<course::Tour(std::stop_token)> task([&](const std::stop_token& stop) {
    return opening.open([&](std::uint64_t done, std::uint64_t total) {
      headway.set({done, total});
      return !stop.stop_requested();
    });
  });
  std::future<course::Tour> tour = task.get_future();
  const std::jthread reader(std::move(task));
  if (tour.wait_for(course::Headway::kUnnoticed) == std::future_status::ready) return tour.get();

  platform.emplace(options.width, options.height, true);
  Alphabet alphabet;
  alphabet.ask_for(opening.name);
  int zoom = 0;
  const Look look = load_look(
      options.fonts, scale_for(platform->size(), platform->content_scale(), false, zoom),
      platform->density(), options.theme == "light" ? Theme::light : Theme::dark, alphabet);
  upload_fonts();
  for (bool is_cancelled = false; !is_cancelled;) {
    constexpr double kSecondsAFrame = 0.08;
    if (tour.wait_for(std::chrono::seconds(0)) == std::future_status::ready) return tour.get();
    platform->show_frame(
        [&] { is_cancelled = draw_waiting_room(look, opening.name, headway.get()); });
    platform->set_title(
        fmt::format("{}, reading, {} - Lifeline", opening.name, headway.get().label()));
    is_cancelled = is_cancelled || gives_up(platform->wait(kSecondsAFrame, false));
  }
  return std::nullopt;
}

}  // namespace lifeline::window
