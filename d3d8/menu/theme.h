/* The colours of all that Octavo draws itself. */
#pragma once

#define COLOR_PANEL 0xff171a21U
#define COLOR_GLASS 0xd8171a21U /* the same, over a picture that should show through */
#define COLOR_WELL 0xff101218U
#define COLOR_HOVER 0xff20242eU
#define COLOR_SELECTED 0xff283042U
#define COLOR_CONTROL 0xff3a4254U
#define COLOR_TEXT 0xffffffffU
#define COLOR_DIM 0xffa3acbdU
#define COLOR_FAINT 0xff7b8496U
#define COLOR_ACCENT 0xff6cb2ffU
#define COLOR_GOOD 0xff40e040U
#define COLOR_CAUTION 0xfff0d040U
#define COLOR_BAD 0xfff04040U
