#include "table.h"

#define NAMED(field)                                           \
    .name = #field, .offset = offsetof(struct options, field), \
    .size = sizeof((struct options *)0)->field
#define SWITCH(field, initial) NAMED(field), OPTION_SWITCH, initial, { "off", "on" }, 0, 0
#define CHOICE(field, first, ...) NAMED(field), OPTION_CHOICE, first, { first, __VA_ARGS__ }, 0, 0
#define NUMBER(field, type, initial, zero, least, most) \
    NAMED(field), OPTION_##type, initial, { zero }, least, most
#define TEXT(field, type) NAMED(field), OPTION_##type, "", { NULL }, 0, 0
#define KEY(field, initial) NAMED(field), OPTION_KEY, initial, { NULL }, 0, 0

const char *const group_names[GROUP_COUNT] = {
    [PICTURE] = "Picture", [DISPLAY] = "Display", [OVERLAYS] = "Overlays",
    [HARDWARE] = "GPU",    [FIXES] = "Fixes",     [DIAGNOSIS] = "Diagnosis",
};

#define CLEAN                                                                                   \
    "window = borderless; render_scale = desktop; true_color = on; anisotropy = 16; msaa = 4; " \
    "alpha_smoothing = on"

static const char *const presets[] = {
    [PRESET_ORIGINAL] = "",
    [PRESET_CLEAN] = CLEAN,
    [PRESET_REMASTER] = CLEAN "; widescreen = on; pixel_lighting = on",
};

const struct option option_table[] = {
    { PICTURE, CHOICE(preset, "original", "clean", "remaster"),
      "Sets many options at once. clean fills the monitor at its own resolution, with true colour, "
      "anisotropy and anti-aliasing; remaster adds widescreen and pixel_lighting. Any other "
      "setting overrides it.",
      .presets = presets },
    { PICTURE, NUMBER(render_scale, REAL, "1", "desktop", 0.25F, 8),
      "Draws at this multiple of the game's resolution, or at the resolution of the desktop.",
      .stops = "0.5 0.75 1 1.5 2 3 4 desktop" },
    { PICTURE, SWITCH(widescreen, "off"),
      "Fills a wider screen by showing more of the scene at the sides. The interface stays in the "
      "middle, and flat menus keep their bars." },
    { PICTURE, NUMBER(msaa, INTEGER, "game", "game", 1, 16),
      "Forces this many samples of anti-aliasing on the back buffer.", .stops = "game 2 4 8 16" },
    { PICTURE, SWITCH(alpha_smoothing, "off"),
      "With msaa, smooths the edges of alpha-tested leaves and fences too." },
    { PICTURE, SWITCH(edge_smoothing, "off"),
      "Finds jagged edges in the finished scene and smooths them, for less than msaa costs. The "
      "interface is left alone." },
    { PICTURE, NUMBER(sharpen, REAL, "0", NULL, 0, 1),
      "Sharpens the scene where its contrast is low, without halos. The interface is left alone.",
      .stops = "0 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1" },
    { PICTURE, NUMBER(anisotropy, INTEGER, "game", "game", 1, 16),
      "Forces this much anisotropic filtering. Point-sampled art is left sharp.",
      .stops = "game 2 4 8 16" },
    { PICTURE, NUMBER(lod_bias, REAL, "0", NULL, -8, 8),
      "Shifts the choice of mip level: below 0 is sharper, above 0 is softer.",
      .stops = "-2 -1.5 -1 -0.5 0 0.5 1 1.5 2" },
    { PICTURE, CHOICE(scaling_filter, "smooth", "sharp", "detail"),
      "How the picture is enlarged. detail follows edges, for a GPU that cannot afford the full "
      "resolution." },
    { PICTURE, SWITCH(pixel_lighting, "off"),
      "Evaluates fixed-function lights at each pixel, so that spots and highlights show on large "
      "polygons." },
    { PICTURE, SWITCH(true_color, "off"),
      "Draws 16-bit display modes in true colour, without banding or dithering." },
    { PICTURE, SWITCH(texture_packs, "on"),
      "Draws the textures of the packs in the folder octavo-textures beside the game, in place of "
      "the game's own." },
    { PICTURE, NUMBER(npatches, INTEGER, "game", "game", 1, 16),
      "Rounds off every mesh that has normals, with this many segments along each edge.",
      .stops = "game 2 3 4 6 8 16" },

    { DISPLAY, CHOICE(window, "game", "windowed", "borderless"),
      "Runs a fullscreen game in a window, or any game in a borderless one that fills the monitor. "
      "The game still sees its own display mode, and the desktop's is left alone." },
    { DISPLAY, CHOICE(scaling, "aspect", "stretch", "integer"),
      "How the picture fills a window or screen of another size: with its shape kept, stretched, "
      "or by a whole factor." },
    { DISPLAY, CHOICE(vsync, "game", "off", "on"), "Whether frames wait for the monitor." },
    { DISPLAY, NUMBER(max_fps, REAL, "off", "off", 5, 1000),
      "Limits the frame rate, with even pacing.",
      .stops = "off 30 40 50 60 72 90 120 144 165 240" },
    { DISPLAY, SWITCH(low_latency, "off"),
      "With vsync, starts each frame just in time for its refresh, so that input shows sooner." },
    { DISPLAY, CHOICE(confine_pointer, "auto", "on", "off"),
      "Keeps the pointer in the picture while the game has the focus. With auto it does so in a "
      "borderless window." },
    { DISPLAY, CHOICE(dpi_aware, "auto", "on", "off"),
      "Gives the game real pixels on a scaled desktop. With auto it does so wherever Octavo places "
      "the window.",
      .restart = true },

    { OVERLAYS, SWITCH(hud, "off"),
      "Shows the frame rate, a graph of frame times, draws before and after merging, pipelines "
      "being compiled, memory and the GPU's name." },
    { OVERLAYS, CHOICE(hud_position, "top-left", "top-right", "bottom-left", "bottom-right"),
      "The corner of the picture that the HUD is in." },
    { OVERLAYS, KEY(menu_key, "Ctrl+Shift+O"),
      "Opens and closes the menu of options, over the game." },
    { OVERLAYS, KEY(screenshot_key, "Ctrl+Shift+S"),
      "Saves the picture at its full resolution, as a PNG in the folder octavo-screenshots." },

    { HARDWARE, TEXT(gpu, TEXT), "Uses the GPU whose name contains this text.", .restart = true },
    { HARDWARE, TEXT(adapter_name, TEXT), "The name of the graphics card that the game is given.",
      .restart = true },
    { HARDWARE, NUMBER(vendor_id, IDENTIFIER, "auto", "auto", 1, 0xFFFF),
      "The PCI vendor that the game is given: 0x10de is NVIDIA, 0x1002 ATI and 0x8086 Intel.",
      .restart = true, .stops = "auto 0x1002 0x10de 0x8086" },
    { HARDWARE, NUMBER(device_id, IDENTIFIER, "auto", "auto", 1, 0xFFFF),
      "The PCI device that the game is given.", .restart = true, .stops = "auto 0x0250" },
    { HARDWARE, NUMBER(video_memory, INTEGER, "auto", "auto", 4, 4095),
      "The video memory that the game is told of, in MiB. With auto it is the GPU's own, kept "
      "below 2 GiB.",
      .restart = true, .stops = "auto 32 64 128 256 512 1024 2047" },
    { HARDWARE, NUMBER(texture_pack_memory, INTEGER, "auto", "auto", 1, 65536),
      "The video memory that texture packs may take, in MiB. With auto it is half of the GPU's.",
      .stops = "auto 256 512 1024 2048 4096 8192" },
    { HARDWARE, SWITCH(enforce_memory, "off"),
      "Refuses resources beyond video_memory, for games that allocate until that happens.",
      .restart = true },
    { HARDWARE, CHOICE(mode_list, "all", "short"),
      "A short list of display modes suits games that have room for only a few.", .restart = true },

    { FIXES, SWITCH(lenient_reset, "off"),
      "Lets a game reset its device while it still holds resources in video memory. Try it when a "
      "game fails after alt-tab or a change of resolution." },
    { FIXES, SWITCH(lenient_present, "off"),
      "Accepts presentation parameters that Microsoft's runtime refuses: several back buffers with "
      "COPY_VSYNC; an interval, a refresh rate or a 16-bit format in a window; rectangles with any "
      "swap effect. A lone DISCARD buffer keeps its contents in fullscreen too.",
      .restart = true },
    { FIXES, SWITCH(lenient_viewport, "off"),
      "Accepts a viewport that reaches one pixel past its target, and cuts that pixel off." },
    { FIXES, SWITCH(virtual_screen, "off"),
      "With a forced window, also tells the game that its window and the screen have the size of "
      "its mode and start at 0,0. Try it when the pointer or the layout is off.",
      .restart = true },
    { FIXES, SWITCH(mask_fpu_exceptions, "off"),
      "Masks floating-point exceptions in the game's own thread. Try it when a game that was made "
      "with GameMaker or Delphi reports one under Wine." },
    { FIXES, SWITCH(whole_buffer_locks, "off"),
      "Assumes that a game writes outside the part of a buffer that it locks. Try it when geometry "
      "is missing or stale.",
      .restart = true },
    { FIXES, NUMBER(zbias_scale, REAL, "1", NULL, 0, 1024),
      "Multiplies the game's depth bias. Raise it when decals flicker, and lower it when they show "
      "through walls.",
      .stops = "0 0.25 0.5 1 2 4 8 16 64" },
    { FIXES, SWITCH(shadow_scaling, "off"),
      "Takes a shadow buffer's reference depth to run up to the depth format's highest integer, "
      "instead of to 1." },
    { FIXES, SWITCH(shadow_projection, "off"),
      "Projects the coordinates of the first two stages whenever "
      "a depth texture is on the first." },
    { FIXES, SWITCH(soft_spots, "off"),
      "Softens the edge of a spot light whose two cones are equal, as cards of the time did." },
    { FIXES, TEXT(declaration, LAYOUT),
      "Replaces any vertex declaration that lacks a register which its shader reads. Lists the "
      "vertex in memory order, as in: v0 float3, v3 float3, v6 color, v7 float2",
      .restart = true },

    { DIAGNOSIS, CHOICE(interpreter, "auto", "always", "never", "quick"),
      "When draws go through the general shader that stands in for one being compiled. With never, "
      "a frame waits for the compiler. Quick is always, in the form that is compiled first.",
      .restart = true },
    { DIAGNOSIS, SWITCH(pipeline_cache, "on"),
      "Keeps compiled pipelines on disk, so that the next run has them at once.", .restart = true },
    { DIAGNOSIS, SWITCH(show_scene_split, "off"),
      "Tints what is taken for the scene green, and what is taken for the interface magenta." },
    { DIAGNOSIS, SWITCH(trace, "off"),
      "Logs every call, and every refusal each time. This is slow." },
    { DIAGNOSIS, SWITCH(dump_shaders, "off"),
      "Writes shaders, as assembly, SPIR-V and bytecode, to the folder octavo-shaders beside the "
      "game.",
      .restart = true },
    { DIAGNOSIS, SWITCH(dump_textures, "off"),
      "Writes each texture that is drawn to the folder octavo-textures/dump beside the game, as a "
      "PNG with the name that a pack needs." },
    { DIAGNOSIS, SWITCH(debug_names, "off"),
      "Names Vulkan objects and passes, for captures in RenderDoc.", .restart = true },
};

const size_t option_count = ARRAY_SIZE(option_table);
static_assert(ARRAY_SIZE(option_table) <= MAX_OPTIONS, "raise MAX_OPTIONS");
