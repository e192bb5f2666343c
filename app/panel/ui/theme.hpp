#pragma once

#include "music/drum.hpp"

#include <imgui.h>

#include <array>
#include <string_view>

namespace sideman::ui {

using Colour = ImU32;

inline constexpr Colour kBackground = IM_COL32(13, 15, 19, 255);
inline constexpr Colour kCard = IM_COL32(24, 27, 34, 255);
inline constexpr Colour kWell = IM_COL32(16, 18, 23, 255); ///< Sunk into a card: plots, fields, grids.
inline constexpr Colour kRaised = IM_COL32(43, 48, 60, 255); ///< Buttons.
inline constexpr Colour kLine = IM_COL32(58, 64, 78, 255);
inline constexpr Colour kText = IM_COL32(236, 239, 244, 255);
inline constexpr Colour kDim = IM_COL32(156, 165, 181, 255);
inline constexpr Colour kFaint = IM_COL32(104, 113, 130, 255);
inline constexpr Colour kAccent = IM_COL32(255, 178, 56, 255);
inline constexpr Colour kGood = IM_COL32(84, 214, 148, 255);
inline constexpr Colour kInfo = IM_COL32(98, 178, 255, 255);
inline constexpr Colour kTrouble = IM_COL32(255, 112, 104, 255);

inline constexpr float kRounding = 6;
inline constexpr float kControlHeight = 34;

/// The drums in the order of drum tab, top row first.
inline constexpr std::array<Drum, kDrumCount> kDrumsTopDown{
    Drum::Crash,  Drum::Ride,  Drum::HatOpen,   Drum::HatClosed, Drum::TomHigh,  Drum::TomMid,
    Drum::TomLow, Drum::Snare, Drum::SideStick, Drum::Kick,      Drum::HatPedal, Drum::Other};

Colour withAlpha(Colour colour, float alpha);

/// `from` at 0 and `to` at 1.
Colour mix(Colour from, Colour to, float share);

Colour colourOf(Drum drum);

/// What a drummer calls it, such as "Open hat".
std::string_view labelOf(Drum drum);

/// Styles the parts that ImGui draws itself.
void applyTheme();

} // namespace sideman::ui
