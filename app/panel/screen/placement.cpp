#include "panel/screen/placement.hpp"

#include <GLFW/glfw3.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>

namespace sideman {
namespace {

constexpr float kRoomForBars = 120; ///< A title bar, and a desktop's bars above and below.

bool onWayland() {
#ifdef GLFW_PLATFORM_WAYLAND
  return glfwGetPlatform() == GLFW_PLATFORM_WAYLAND;
#else // Before 3.4, GLFW is built for one platform.
  return std::string_view{glfwGetVersionString()}.find("Wayland") != std::string_view::npos;
#endif
}

/// In the units of a window's size. Wayland measures screens in pixels, and windows in scaled ones.
ImVec2 roomOn(GLFWmonitor* monitor) {
  int width = 0;
  int height = 0;
  glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &width, &height);
  float scale = 1;
  if (onWayland()) {
    glfwGetMonitorContentScale(monitor, &scale, nullptr);
  }
  scale = std::max(scale, 1.0F);
  return {static_cast<float>(width) / scale, static_cast<float>(height) / scale};
}

} // namespace

bool startWindowSystem() {
#ifdef GLFW_PLATFORM_WAYLAND
  // Looking for a Wayland server that is not there prints an error.
  const bool wayland = std::getenv("WAYLAND_DISPLAY") != nullptr || std::getenv("WAYLAND_SOCKET") != nullptr;
  glfwInitHint(GLFW_PLATFORM, wayland ? GLFW_ANY_PLATFORM : GLFW_PLATFORM_X11);
#endif
  return glfwInit() == GLFW_TRUE;
}

ImVec2 windowSizeFor(ImVec2 screen) {
  const float whole = std::min(screen.x / kDesignWidth, screen.y / kDesignHeight);
  const float scale = whole > 0 ? std::min(whole, std::max(1.0F, whole * 0.8F)) : 1;
  return {kDesignWidth * scale, kDesignHeight * scale};
}

bool startsMaximised(ImVec2 screen) {
  return screen.y > 0 && screen.y - windowSizeFor(screen).y < kRoomForBars;
}

GLFWwindow* createWindow() {
  GLFWmonitor* monitor = glfwGetPrimaryMonitor();
  const ImVec2 screen = monitor != nullptr ? roomOn(monitor) : ImVec2{};
  const ImVec2 size = windowSizeFor(screen);
  glfwWindowHint(GLFW_MAXIMIZED, startsMaximised(screen) ? GLFW_TRUE : GLFW_FALSE);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 2);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 1);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE);
  glfwWindowHintString(GLFW_X11_CLASS_NAME, "sideman");
  glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "sideman");
#ifdef GLFW_WAYLAND_APP_ID
  glfwWindowHintString(GLFW_WAYLAND_APP_ID, "sideman");
#endif
  return glfwCreateWindow(static_cast<int>(size.x), static_cast<int>(size.y), "Sideman", nullptr, nullptr);
}

void fillScreen(GLFWwindow* window, ImVec2 middle) {
  GLFWmonitor* nearest = glfwGetPrimaryMonitor();
  int count = 0;
  GLFWmonitor** monitors = glfwGetMonitors(&count);
  for (int i = 0; i < count; ++i) {
    int x = 0;
    int y = 0;
    glfwGetMonitorWorkarea(monitors[i], &x, &y, nullptr, nullptr);
    const ImVec2 room = roomOn(monitors[i]);
    if (middle.x >= x && middle.x < x + room.x && middle.y >= y && middle.y < y + room.y) {
      nearest = monitors[i];
    }
  }
  if (const GLFWvidmode* mode = nearest != nullptr ? glfwGetVideoMode(nearest) : nullptr) {
    glfwSetWindowMonitor(window, nearest, 0, 0, mode->width, mode->height, mode->refreshRate);
  }
}

} // namespace sideman
