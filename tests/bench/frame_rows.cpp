// The window's real panels, drawn into ImGui's lists of triangles. Only OpenGL's part is left out.
#include <imgui.h>

#include <stdexcept>

#include "busy_trace.hpp"
#include "rows.hpp"
#include "window/workspace.hpp"

namespace lifeline::bench {
namespace {

/// ImGui without a screen, at the size that the window is designed for.
class Screen {
 public:
  Screen() {
    ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.DisplaySize = {1440, 900};
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    look_ = window::load_look(SHARE_FOLDER "/fonts", 1, 1, window::Theme::dark, alphabet_);
    io.Fonts->Build();
  }
  Screen(const Screen&) = delete;
  Screen& operator=(const Screen&) = delete;
  ~Screen() { ImGui::DestroyContext(); }

  [[nodiscard]] const window::Look& look() const { return look_; }

 private:
  window::Alphabet alphabet_;
  window::Look look_;
};

course::Tour tour_of_busy_trace(long events) {
  const test::Scratch scratch;
  course::Recipe recipe;
  recipe.program.sources = {record_busy_trace(scratch, events)};
  course::Tour tour(course::load_catalog(SHARE_FOLDER "/lessons"), {});
  tour.present(std::nullopt, course::stage_file(recipe));
  return tour;
}

/// The window on a trace, with all of its steps in sight.
class ZoomedOut {
 public:
  ZoomedOut(const window::Look& look, long events) : tour_(tour_of_busy_trace(events)) {
    desk_.look = look;
    move_on();
    draw_frame();
    desk_.perform(window::Command::fit);
    draw_frame();
    if (desk_.take(window::Command::fit) > 0)
      throw std::runtime_error("the timeline was not drawn");
  }

  void move_on() {
    constexpr replay::StepNumber kPlaces = 97;
    place_ = place_ % kPlaces + 1;
    desk_.seek(desk_.trace().last() / kPlaces * place_);
  }

  void draw_frame() {
    ImGui::NewFrame();
    workspace_.draw();
    ImGui::Render();
    benchmark::DoNotOptimize(ImGui::GetDrawData()->TotalVtxCount);
  }

 private:
  course::Tour tour_;
  window::Desk desk_{tour_};
  window::Workspace workspace_{desk_};
  replay::StepNumber place_ = 0;
};

const window::Look& screens_look() {
  static const Screen screen;
  return screen.look();
}

template <long Events>
ZoomedOut& zoomed_out() {
  static ZoomedOut view(screens_look(), Events);
  return view;
}

/// At a step that changes after every `Frames`. One is like dragging the mouse along the axis.
template <long Events, long Frames>
void draw_frames(benchmark::State& state) {
  ZoomedOut& view = zoomed_out<Events>();
  for (long frame = 0; state.KeepRunning(); ++frame) {
    if (frame % Frames == 0) view.move_on();
    view.draw_frame();
  }
}

const Rows kFrameRows = {
    {"frame_100k_vs_1m", 0.7, draw_frames<100'000, 1>, draw_frames<1'000'000, 1>},
    {"frame_100k_vs_1m", 0.7, draw_frames<100'000, 20>, draw_frames<1'000'000, 20>}};

}  // namespace
}  // namespace lifeline::bench
