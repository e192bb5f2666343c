#pragma once

#include <imgui.h>

struct GLFWwindow;

namespace sideman {

/// The size that the panel is laid out for. It is scaled to fill the window.
inline constexpr float kDesignWidth = 1280;
inline constexpr float kDesignHeight = 720;

/// Starts GLFW, and returns whether it could.
bool startWindowSystem();

/// Four fifths of a screen of this size, but the whole design size where that fits.
ImVec2 windowSizeFor(ImVec2 screen);

/// On a low screen the desktop must fit the window, since Wayland does not tell how much its own bars take.
bool startsMaximised(ImVec2 screen);

/// A window of that size with an OpenGL context, or null.
GLFWwindow* createWindow();

/// Fills the screen that the middle of the window is on.
void fillScreen(GLFWwindow* window, ImVec2 middle);

} // namespace sideman
