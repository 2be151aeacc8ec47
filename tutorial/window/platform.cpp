#include "window/platform.hpp"

#include <GLFW/glfw3.h>
#include <stb_image_write.h>

#include <algorithm>
#include <cstdlib>
#include <span>
#include <utility>

#include "runner/whole_file.hpp"
#include "window/imgui_version.hpp"
#include "window/window.hpp"

namespace lifeline::window {
namespace {

std::string last_error() {
  const char* description = nullptr;
  glfwGetError(&description);
  return description != nullptr ? description : "GLFW gives no reason";
}

bool is_set(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr && *value != '\0';
}

std::pair<int, int> size_for_screen() {
  GLFWmonitor* monitor = glfwGetPrimaryMonitor();
  int width = 0;
  int height = 0;
  if (monitor != nullptr) glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &width, &height);
  if (width <= 0 || height <= 0) return {1440, 900};
  return {std::min(width, std::max(1440, width * 4 / 5)),
          std::min(height, std::max(900, height * 5 / 6))};
}

/// The one that the window's middle is on.
GLFWmonitor* monitor_of(const Platform::Frame& frame) {
  int count = 0;
  GLFWmonitor** monitors = glfwGetMonitors(&count);
  for (GLFWmonitor* monitor : std::span(monitors, static_cast<std::size_t>(count))) {
    Platform::Frame screen;
    glfwGetMonitorWorkarea(monitor, &screen.x, &screen.y, &screen.width, &screen.height);
    const int x = frame.x + frame.width / 2 - screen.x;
    const int y = frame.y + frame.height / 2 - screen.y;
    if (x >= 0 && x < screen.width && y >= 0 && y < screen.height) return monitor;
  }
  return glfwGetPrimaryMonitor();
}

/// With Ctrl, a key for +, - or 0 counts as that of an American keyboard, wherever it is.
std::optional<int> zoom_key(int key, int code) {
  const char* label = glfwGetKeyName(key, code);
  const std::string_view name = label != nullptr ? label : "";
  if (name == "+" || name == "=" || key == GLFW_KEY_KP_ADD) return GLFW_KEY_EQUAL;
  if (name == "-" || key == GLFW_KEY_KP_SUBTRACT) return GLFW_KEY_MINUS;
  if (key == GLFW_KEY_0 || key == GLFW_KEY_KP_0) return GLFW_KEY_0;
  return std::nullopt;
}

Platform& owner_of(GLFWwindow* window) {
  return *static_cast<Platform*>(glfwGetWindowUserPointer(window));
}

}  // namespace

void expect_display() {
  if (!is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY")) throw Unavailable("there is no display");
}

Platform::Library::Library() {
  expect_display();
  if (glfwInit() == GLFW_FALSE)
    throw Unavailable("the display cannot be used (" + last_error() + ")");
}

Platform::Library::~Library() { glfwTerminate(); }

Platform::Platform(int width, int height, bool visible) {
  // From 3.2 on, ImGui can draw more than 65,536 vertices in one list.
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 2);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_VISIBLE, visible ? GLFW_TRUE : GLFW_FALSE);
  glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE);  // A presenter may work on the other screen.
  glfwWindowHintString(GLFW_X11_CLASS_NAME, "Lifeline");
  if (width == 0) std::tie(width, height) = visible ? size_for_screen() : std::pair(1440, 900);
  window_ = glfwCreateWindow(width, height, "Lifeline", nullptr, nullptr);
  if (window_ == nullptr) throw Unavailable("the display has no OpenGL 3.2 (" + last_error() + ")");
  glfwSetWindowSizeLimits(window_, 480, 480, GLFW_DONT_CARE, GLFW_DONT_CARE);
  glfwMakeContextCurrent(window_);
  glfwSwapInterval(1);
  listen_to_mouse();  // First, so that ImGui's own callbacks hand on to ours.

  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui_ImplGlfw_InitForOpenGL(window_, true);
  ImGui_ImplOpenGL3_Init("#version 150");
  listen_to_keys();  // Last, so that ours come in place of ImGui's.
}

Platform::~Platform() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
}

void Platform::listen_to_mouse() {
  glfwSetWindowUserPointer(window_, this);
  const auto notice = [](GLFWwindow* window, auto... /*details*/) {
    owner_of(window).input_.happened = true;
  };
  glfwSetMouseButtonCallback(window_, notice);
  glfwSetCursorPosCallback(window_, notice);
  glfwSetCursorEnterCallback(window_, notice);
  glfwSetScrollCallback(window_, notice);
  glfwSetWindowSizeCallback(window_, notice);
  glfwSetDropCallback(window_, [](GLFWwindow* window, int count, const char** paths) {
    owner_of(window).input_.dropped.assign(paths, paths + count);
  });
}

void Platform::listen_to_keys() {
  glfwSetKeyCallback(window_, [](GLFWwindow* window, int key, int code, int action, int modifiers) {
    std::deque<KeyEvent>& events = owner_of(window).key_events_;
    // A held key must not pile up faster than frames are drawn.
    if (action != GLFW_REPEAT || events.empty())
      events.push_back({0, key, code, action, modifiers});
  });
  glfwSetCharCallback(window_, [](GLFWwindow* window, unsigned letter) {
    owner_of(window).key_events_.push_back({letter});
  });
}

// ImGui 1.86 sees only which keys are down at a frame, so it would miss quick presses and their
// order. Each frame gets one change of a key, or one letter.
void Platform::hand_on_keys() {
  for (bool is_full = false; !is_full && !key_events_.empty(); key_events_.pop_front()) {
    const auto [letter, key, code, action, all_modifiers] = key_events_.front();
    input_.happened = true;
    if (letter != 0) {
      ImGui_ImplGlfw_CharCallback(window_, letter);
      input_.keys.push_back({letter});
      is_full = true;
      continue;
    }
    // A text box would answer Escape by taking back everything that was typed.
    if (key != GLFW_KEY_ESCAPE)
      ImGui_ImplGlfw_KeyCallback(window_, key, code, action, all_modifiers);
    const int modifiers = all_modifiers & (GLFW_MOD_SHIFT | GLFW_MOD_CONTROL | GLFW_MOD_ALT);
    const bool types = key < GLFW_KEY_ESCAPE && (modifiers & GLFW_MOD_CONTROL) == 0;
    is_full = !types && key < GLFW_KEY_LEFT_SHIFT;
    if (!is_full || action == GLFW_RELEASE) continue;
    if (const auto zoom =
            (modifiers & GLFW_MOD_CONTROL) != 0 ? zoom_key(key, code) : std::nullopt) {
      input_.keys.push_back({0, *zoom, GLFW_MOD_CONTROL});
    } else {
      input_.keys.push_back({0, key == GLFW_KEY_KP_ENTER ? GLFW_KEY_ENTER : key, modifiers});
    }
  }
}

void Platform::wake() { glfwPostEmptyEvent(); }

ImVec2 Platform::size() const {
  int width = 0;
  int height = 0;
  glfwGetWindowSize(window_, &width, &height);
  return {static_cast<float>(std::max(width, 1)), static_cast<float>(std::max(height, 1))};
}

float Platform::density() const {
  int width = 0;
  glfwGetFramebufferSize(window_, &width, nullptr);
  return std::max(static_cast<float>(width) / size().x, 1.F);
}

float Platform::content_scale() const {
  float scale = 1;
  glfwGetWindowContentScale(window_, &scale, nullptr);
  return std::max(scale / density(), 1.F);
}

Input Platform::wait(std::optional<double> seconds, bool holds_keys) {
  if (!key_events_.empty()) seconds = 0;
  if (!seconds) {
    glfwWaitEvents();
  } else if (*seconds > 0) {
    glfwWaitEventsTimeout(*seconds);
  } else {
    glfwPollEvents();
  }
  if (!holds_keys) hand_on_keys();
  input_.wants_to_close = glfwWindowShouldClose(window_) != 0;
  glfwSetWindowShouldClose(window_, GLFW_FALSE);
  return std::exchange(input_, {});
}

void Platform::render(const std::function<void()>& draw) {
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
  ImGui::NewFrame();
  draw();
  ImGui::Render();
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

void Platform::show_frame(const std::function<void()>& draw) {
  render(draw);
  glfwSwapBuffers(window_);
}

void Platform::save_frame(const std::function<void()>& draw, const std::filesystem::path& png) {
  constexpr int kChannels = 3;
  render(draw);
  int width = 0;
  int height = 0;
  glfwGetFramebufferSize(window_, &width, &height);
  std::vector<unsigned char> pixels(static_cast<std::size_t>(width) *
                                    static_cast<std::size_t>(height) * kChannels);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pixels.data());

  std::string bytes;
  const auto append = [](void* target, void* data, int size) {
    static_cast<std::string*>(target)->append(static_cast<const char*>(data),
                                              static_cast<std::size_t>(size));
  };
  stbi_flip_vertically_on_write(1);
  if (stbi_write_png_to_func(append, &bytes, width, height, kChannels, pixels.data(), 0) == 0) {
    throw std::runtime_error("there is not enough memory for the screenshot");
  }
  runner::write_whole_file(png, bytes);
}

void Platform::set_full_screen(bool on) {
  if (on == windowed_.has_value()) return;
  if (const std::optional<Frame> frame = std::exchange(windowed_, std::nullopt)) {
    glfwSetWindowMonitor(window_, nullptr, frame->x, frame->y, frame->width, frame->height,
                         GLFW_DONT_CARE);
    return;
  }
  Frame& frame = windowed_.emplace(Frame{});
  glfwGetWindowPos(window_, &frame.x, &frame.y);
  glfwGetWindowSize(window_, &frame.width, &frame.height);
  GLFWmonitor* monitor = monitor_of(frame);
  if (const GLFWvidmode* mode = monitor != nullptr ? glfwGetVideoMode(monitor) : nullptr)
    glfwSetWindowMonitor(window_, monitor, 0, 0, mode->width, mode->height, mode->refreshRate);
}

void Platform::set_title(const std::string& title) {
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(window_, title.c_str());
}

}  // namespace lifeline::window
