// The real window on a real X server, driven by real key presses. Its title tells where it is.
#pragma once

#include <csignal>

#include "tutorial/product.hpp"

namespace lifeline::test {

class Display {
 public:
  explicit Display(const std::string& glx = "+extension")
      : server_({{"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", glx, "GLX", "-screen",
                  "0", "1280x720x24"}}) {
    REQUIRE(eventually([this] { return server_.out_so_far().ends_with('\n'); }));
    setting_ = "DISPLAY=:" + std::to_string(std::stoi(server_.out_so_far()));
  }
  Display(const Display&) = delete;
  Display& operator=(const Display&) = delete;
  ~Display() {
    kill(server_.id(), SIGTERM);  // So that it removes its socket.
    server_.wait();
  }

  [[nodiscard]] Command with(Command command) const {
    command.environment.push_back(setting_);
    return command;
  }

 private:
  Process server_;
  std::string setting_;
};

class Window {
 public:
  explicit Window(const std::string& source) : Window(lifeline_command({"view", source})) {}
  explicit Window(const Command& command) : lifeline_(display_.with(command)) {
    REQUIRE(eventually([this] {
      id_ = xdotool({"search", "--name", "Step .* - Lifeline"});
      return !id_.empty();
    }));
    id_.pop_back();
    xdotool({"windowfocus", "--sync", id_});
  }

  std::string xdotool(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "xdotool");
    return run(display_.with({arguments})).out;
  }
  void press(std::vector<std::string> keys) {
    keys.insert(keys.begin(), "key");
    xdotool(keys);
  }
  void click(int x, int y) {
    xdotool({"mousemove", "--window", id_, std::to_string(x), std::to_string(y), "sleep", "0.2",
             "click", "1"});
  }
  bool is_titled(const std::string& part) {
    return eventually([&] { return contains(xdotool({"getwindowname", id_}), part); });
  }
  bool is_at(replay::StepNumber step) { return is_titled("Step " + std::to_string(step) + " "); }
  std::string geometry() { return xdotool({"getwindowgeometry", id_}); }
  Process& process() { return lifeline_; }

 private:
  Display display_;
  Process lifeline_;
  std::string id_;
};

}  // namespace lifeline::test
