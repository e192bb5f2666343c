#include "panel/screen/painter.hpp"

#include "devices/platform.hpp"
#include "panel/ui/theme.hpp"

#define GLFW_INCLUDE_GLEXT
#include <GLFW/glfw3.h>
#include <backends/imgui_impl_opengl3.h>

#include <string_view>

namespace sideman {
namespace {

bool paintsInSoftware() {
  const auto* name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  const std::string_view renderer = name != nullptr ? name : "";
  return renderer.starts_with("llvmpipe") || renderer.starts_with("softpipe");
}

template <typename Function>
Function glFunction(const char* name) {
  return reinterpret_cast<Function>(glfwGetProcAddress(name));
}

void turnUpsideDown(ImDrawData& picture) {
  const float height = picture.DisplaySize.y;
  for (int index = 0; index < picture.CmdListsCount; ++index) {
    for (ImDrawVert& vertex : picture.CmdLists[index]->VtxBuffer) {
      vertex.pos.y = height - vertex.pos.y;
    }
    for (ImDrawCmd& command : picture.CmdLists[index]->CmdBuffer) {
      const ImVec4 clip = command.ClipRect;
      command.ClipRect = {clip.x, height - clip.w, clip.z, height - clip.y};
    }
  }
}

} // namespace

/// It goes with the context. It is painted upside down, so that its rows lie in memory as a window's do:
/// Mesa then copies them as they are, where it would otherwise run a shader for every pixel.
class Painter::Canvas {
public:
  Canvas() {
    glFunction<PFNGLGENFRAMEBUFFERSPROC>("glGenFramebuffers")(1, &buffer_);
    glGenTextures(1, &pixels_);
  }

  void begin(int width, int height) {
    bind_(GL_FRAMEBUFFER, buffer_);
    if (width != width_ || height != height_) {
      width_ = width;
      height_ = height;
      glBindTexture(GL_TEXTURE_2D, pixels_);
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_BGRA, GL_UNSIGNED_BYTE, nullptr);
      glFunction<PFNGLFRAMEBUFFERTEXTURE2DPROC>("glFramebufferTexture2D")(
          GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, pixels_, 0);
    }
  }

  void clear(const PixelBox& box) const {
    glEnable(GL_SCISSOR_TEST);
    glScissor(box.left, box.top, box.right - box.left, box.bottom - box.top);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
  }

  void copyToWindow() const {
    bind_(GL_DRAW_FRAMEBUFFER, 0);
    blit_(0, height_, width_, 0, 0, 0, width_, height_, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    bind_(GL_FRAMEBUFFER, 0);
  }

private:
  PFNGLBINDFRAMEBUFFERPROC bind_ = glFunction<PFNGLBINDFRAMEBUFFERPROC>("glBindFramebuffer");
  PFNGLBLITFRAMEBUFFERPROC blit_ = glFunction<PFNGLBLITFRAMEBUFFERPROC>("glBlitFramebuffer");
  GLuint buffer_ = 0;
  GLuint pixels_ = 0;
  int width_ = 0;
  int height_ = 0;
};

Painter::Painter() : software_(paintsInSoftware()) {
  const ImVec4 ground = ImGui::ColorConvertU32ToFloat4(ui::kBackground);
  glClearColor(ground.x, ground.y, ground.z, 1);
  if (software_ && glfwExtensionSupported("GL_ARB_framebuffer_object") != 0) {
    canvas_ = std::make_unique<Canvas>();
    platform::lowerThreadsNamed("llvmpipe"); // Without real-time priority, they would hold up the sound.
  }
}

Painter::~Painter() = default;

void Painter::paint(ImDrawData& picture) {
  if (!canvas_) {
    glClear(GL_COLOR_BUFFER_BIT);
    ImGui_ImplOpenGL3_RenderDrawData(&picture);
    return;
  }
  const std::vector<PixelBox> changed = damage_.trim(picture);
  canvas_->begin(static_cast<int>(picture.DisplaySize.x), static_cast<int>(picture.DisplaySize.y));
  for (const PixelBox& box : changed) {
    canvas_->clear(box);
  }
  turnUpsideDown(picture);
  ImGui_ImplOpenGL3_RenderDrawData(&picture);
  canvas_->copyToWindow();
}

} // namespace sideman
