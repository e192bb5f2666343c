#include "panel/screen/damage.hpp"
#include "panel/screen/placement.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>

using namespace sideman;

namespace {

constexpr int kCanvasWidth = 150;
constexpr int kCanvasHeight = 90;
using Pixels = std::vector<ImU32>;

/// Paints flat triangles, mixing each with what is under it so that order and repeats show.
void rasterise(const ImDrawData& picture, Pixels& pixels) {
  for (int number = 0; number < picture.CmdListsCount; ++number) {
    const ImDrawList& list = *picture.CmdLists[number];
    for (const ImDrawCmd& command : list.CmdBuffer) {
      for (unsigned index = command.IdxOffset; index < command.IdxOffset + command.ElemCount; index += 3) {
        const auto corner = [&](unsigned which) {
          return list.VtxBuffer.Data[list.IdxBuffer.Data[index + which % 3]];
        };
        for (int y = static_cast<int>(command.ClipRect.y); y < command.ClipRect.w; ++y) {
          for (int x = static_cast<int>(command.ClipRect.x); x < command.ClipRect.z; ++x) {
            int inside = 0;
            for (unsigned side = 0; side < 3; ++side) {
              const ImVec2 from = corner(side).pos;
              const ImVec2 to = corner(side + 1).pos;
              inside +=
                  (to.x - from.x) * (y + 0.5F - from.y) > (to.y - from.y) * (x + 0.5F - from.x) ? 1 : -1;
            }
            ImU32& pixel = pixels.at(y * kCanvasWidth + x);
            pixel = std::abs(inside) == 3 ? pixel * 31 + corner(0).col : pixel;
          }
        }
      }
    }
  }
}

struct Shape {
  ImVec2 place;
  ImU32 colour;
};

/// Returns how many pixels were painted again.
int paintShapes(const std::vector<Shape>& shapes, Damage& damage, Pixels& pixels) {
  ImGui::GetIO().DisplaySize = {kCanvasWidth / 1.5F, kCanvasHeight / 1.5F};
  ImGui::GetIO().DisplayFramebufferScale = {1.5F, 1.5F};
  ImGui::NewFrame();
  ImDrawList& list = *ImGui::GetBackgroundDrawList();
  list.PushClipRect({3.3F, 2.1F}, {91.5F, 58}, true);
  for (const auto& [place, colour] : shapes) {
    list.AddRectFilled(place, {place.x + 11, place.y + 7}, colour | IM_COL32_A_MASK);
  }
  list.PopClipRect();
  ImGui::Render();
  int painted = 0;
  for (const PixelBox& box : damage.trim(*ImGui::GetDrawData())) {
    for (int y = box.top; y < box.bottom; ++y) {
      std::fill_n(pixels.begin() + y * kCanvasWidth + box.left, box.right - box.left, 0);
      painted += box.right - box.left;
    }
  }
  rasterise(*ImGui::GetDrawData(), pixels);
  return painted;
}

} // namespace

TEST_CASE("painting only what changed gives the pixels of painting everything") {
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui::GetIO().Fonts->Build();
  std::mt19937 random{5};
  const auto anyShape = [&] {
    std::uniform_real_distribution<float> place{-8, 95};
    return Shape{{place(random), place(random) * 0.6F}, static_cast<ImU32>(random())};
  };
  std::vector<Shape> shapes(8);
  std::ranges::generate(shapes, anyShape);
  Damage damage;
  Pixels kept(std::size_t{kCanvasWidth} * kCanvasHeight);
  CHECK(paintShapes(shapes, damage, kept) == std::ssize(kept));
  CHECK(paintShapes(shapes, damage, kept) == 0);
  for (int frame = 0; frame < 20; ++frame) {
    Shape& changed = shapes[random() % shapes.size()];
    if (frame % 3 == 0) {
      std::swap(changed, shapes.front());
    } else {
      changed = frame % 3 == 1 ? anyShape() : Shape{changed.place, changed.colour + 1};
    }
    CHECK(paintShapes(shapes, damage, kept) < std::ssize(kept) / 2);
    Damage fresh;
    Pixels whole(kept.size());
    paintShapes(shapes, fresh, whole);
    REQUIRE(std::ranges::count(whole, 0U) < std::ssize(whole));
    REQUIRE(kept == whole);
  }
  ImGui::DestroyContext();
}

TEST_CASE("the window fits every screen") {
  for (const ImVec2 screen :
       {ImVec2{800, 480}, ImVec2{1280, 720}, ImVec2{1280, 800}, ImVec2{3840, 2160}, ImVec2{1080, 1920}}) {
    const ImVec2 size = windowSizeFor(screen);
    CHECK(size.x <= screen.x);
    CHECK(size.y <= screen.y);
    CHECK(std::max(size.x / screen.x, size.y / screen.y) > 0.79F);
  }
}

TEST_CASE("a screen too low for the window and the desktop's bars gets it maximised") {
  CHECK(startsMaximised({1280, 720})); // 2560 × 1440 at a scale of 2.
  CHECK(startsMaximised({1366, 768}));
  CHECK_FALSE(startsMaximised({1440, 900}));
  CHECK_FALSE(startsMaximised({1920, 1080}));
  CHECK_FALSE(startsMaximised({}));
}
