#pragma once

#include <imgui.h>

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
};

/// The operating system's window, with OpenGL and ImGui running in it.
class Platform {
 public:
  /// The size is in pixels; zero suits the screen. Throws Unavailable.
  Platform(int width, int height, bool visible);
  Platform(const Platform&) = delete;
  Platform& operator=(const Platform&) = delete;
  ~Platform();

  [[nodiscard]] bool is_closing() const;
  [[nodiscard]] ImVec2 size() const;
  [[nodiscard]] float density() const;        ///< Pixels to a window coordinate.
  [[nodiscard]] float content_scale() const;  ///< What the screen asks for on top of that.

  /// Sleeps until something happens, or for at most `seconds`.
  Input wait(std::optional<double> seconds);

  /// Draws one frame, and shows it or saves it.
  void show_frame(const std::function<void()>& draw);
  void save_frame(const std::function<void()>& draw, const std::filesystem::path& png);

  void set_title(const std::string& title);

 private:
  /// GLFW itself, which has to be shut down even if no window opens.
  struct Library {
    Library();
    Library(const Library&) = delete;
    Library& operator=(const Library&) = delete;
    ~Library();
  };

  void listen();
  static void render(const std::function<void()>& draw);

  Library library_;
  GLFWwindow* window_ = nullptr;
  Input input_;
  std::string title_;
};

}  // namespace lifeline::window
