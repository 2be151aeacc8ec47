#pragma once

#include <imgui.h>

#include <deque>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

struct GLFWwindow;

namespace lifeline::window {

/// A typed character, or else a key that types none, by GLFW's code.
struct KeyPress {
  char32_t letter = 0;
  int key = 0;
  int modifiers = 0;

  bool operator==(const KeyPress&) const = default;
};

struct Input {
  bool happened = false;  ///< Anything at all that a frame may have to answer.
  std::vector<KeyPress> keys;
  std::vector<std::filesystem::path> dropped;
  bool wants_to_close = false;
};

/// The operating system's window, with OpenGL and ImGui running in it.
class Platform {
 public:
  /// The size is in pixels; zero suits the screen. Throws Unavailable.
  Platform(int width, int height, bool visible);
  Platform(const Platform&) = delete;
  Platform& operator=(const Platform&) = delete;
  ~Platform();

  [[nodiscard]] ImVec2 size() const;
  [[nodiscard]] float density() const;        ///< Pixels to a window coordinate.
  [[nodiscard]] float content_scale() const;  ///< What the screen asks for on top of that.

  /// Sleeps until something happens, or for at most `seconds`. Held keys come with a later call.
  Input wait(std::optional<double> seconds, bool holds_keys);

  /// Ends a `wait`, from any thread.
  static void wake();

  /// Draws one frame, and shows it or saves it.
  void show_frame(const std::function<void()>& draw);
  void save_frame(const std::function<void()>& draw, const std::filesystem::path& png);

  void set_title(const std::string& title);

  /// On the screen that the window is on.
  void set_full_screen(bool on);

  /// A place on the desktop.
  struct Frame {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;
  };

 private:
  /// GLFW itself, which has to be shut down even if no window opens.
  struct Library {
    Library();
    Library(const Library&) = delete;
    Library& operator=(const Library&) = delete;
    ~Library();
  };

  /// A key going up or down, or else a typed letter.
  struct KeyEvent {
    unsigned letter = 0;
    int key = 0;
    int code = 0;
    int action = 0;
    int modifiers = 0;
  };

  void listen_to_mouse();
  void listen_to_keys();
  void hand_on_keys();
  static void render(const std::function<void()>& draw);

  Library library_;
  GLFWwindow* window_ = nullptr;
  std::deque<KeyEvent> key_events_;
  Input input_;
  std::string title_;
  std::optional<Frame> windowed_;  // What to go back to from the full screen.
};

}  // namespace lifeline::window
