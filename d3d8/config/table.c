#include "table.h"

#define NAMED(field) #field, offsetof(struct options, field)
#define SWITCH(field, initial) NAMED(field), OPTION_SWITCH, initial, { "off", "on" }, 0, 0
#define CHOICE(field, first, ...) NAMED(field), OPTION_CHOICE, first, { first, __VA_ARGS__ }, 0, 0
#define NUMBER(field, type, initial, zero, least, most) \
    NAMED(field), OPTION_##type, initial, { zero }, least, most
#define TEXT(field, type) NAMED(field), OPTION_##type, "", { NULL }, 0, 0

const struct option option_table[] = {
    /* The picture */
    { CHOICE(window, "game", "windowed", "borderless"),
      "Runs a fullscreen game in a window, or any game in a borderless one that fills the monitor. "
      "The game still sees its own display mode, and the desktop's is left alone." },
    { NUMBER(render_scale, REAL, "1", "desktop", 0.25F, 8),
      "Draws at this multiple of the game's resolution, or at the resolution of the desktop." },
    { NUMBER(msaa, INTEGER, "game", "game", 1, 16),
      "Forces this many samples of anti-aliasing on the back buffer." },
    { NUMBER(anisotropy, INTEGER, "game", "game", 1, 16),
      "Forces this much anisotropic filtering. Point-sampled art is left sharp." },
    { NUMBER(lod_bias, REAL, "0", NULL, -8, 8),
      "Shifts the choice of mip level: below 0 is sharper, above 0 is softer." },
    { CHOICE(vsync, "game", "off", "on"), "Whether frames wait for the monitor." },
    { NUMBER(max_fps, REAL, "off", "off", 5, 1000), "Limits the frame rate, with even pacing." },
    { CHOICE(scaling, "aspect", "stretch", "integer"),
      "How the picture fills a window or screen of another size: with its shape kept, stretched, "
      "or by a whole factor." },
    { CHOICE(scaling_filter, "smooth", "sharp"), "How the picture is filtered when it is scaled." },
    { SWITCH(true_color, "off"),
      "Draws 16-bit display modes in true colour, without banding or dithering." },
    { NUMBER(npatches, INTEGER, "game", "game", 1, 16),
      "Rounds off every mesh that has normals, with this many segments along each edge." },
    { SWITCH(hud, "off"),
      "Shows the frame rate, a graph of frame times, draws before and after merging, pipelines "
      "being compiled, memory and the GPU's name." },

    /* The GPU, and what the game is told of it */
    { TEXT(gpu, TEXT), "Uses the GPU whose name contains this text." },
    { TEXT(adapter_name, TEXT), "The name of the graphics card that the game is given." },
    { NUMBER(vendor_id, IDENTIFIER, "auto", "auto", 1, 0xFFFF),
      "The PCI vendor that the game is given: 0x10de is NVIDIA, 0x1002 ATI and 0x8086 Intel." },
    { NUMBER(device_id, IDENTIFIER, "auto", "auto", 1, 0xFFFF),
      "The PCI device that the game is given." },
    { NUMBER(video_memory, INTEGER, "auto", "auto", 4, 4095),
      "The video memory that the game is told of, in MiB. With auto it is the GPU's own, kept "
      "below 2 GiB." },
    { SWITCH(enforce_memory, "off"),
      "Refuses resources beyond video_memory, for games that allocate until that happens." },
    { CHOICE(mode_list, "all", "short"),
      "A short list of display modes suits games that have room for only a few." },

    /* Compatibility */
    { SWITCH(lenient_reset, "off"),
      "Lets a game reset its device while it still holds resources in video memory. Try it when a "
      "game fails after alt-tab or a change of resolution." },
    { SWITCH(lenient_present, "off"),
      "Accepts presentation parameters that Microsoft's runtime refuses: several back buffers with "
      "COPY_VSYNC; an interval, a refresh rate or a 16-bit format in a window; rectangles with any "
      "swap effect. A lone DISCARD buffer keeps its contents in fullscreen too." },
    { SWITCH(lenient_viewport, "off"),
      "Accepts a viewport that reaches one pixel past its target, and cuts that pixel off." },
    { SWITCH(virtual_screen, "off"),
      "With a forced window, also tells the game that its window and the screen have the size of "
      "its mode and start at 0,0. Try it when the pointer or the layout is off." },
    { SWITCH(whole_buffer_locks, "off"),
      "Assumes that a game writes outside the part of a buffer that it locks. Try it when geometry "
      "is missing or stale." },
    { NUMBER(zbias_scale, REAL, "1", NULL, 0, 1024),
      "Multiplies the game's depth bias. Raise it when decals flicker, and lower it when they show "
      "through walls." },
    { SWITCH(shadow_scaling, "off"),
      "Takes a shadow buffer's reference depth to run up to the depth format's highest integer, "
      "instead of to 1." },
    { SWITCH(shadow_projection, "off"), "Projects the coordinates of the first two stages whenever "
                                        "a depth texture is on the first." },
    { SWITCH(soft_spots, "off"),
      "Softens the edge of a spot light whose two cones are equal, as cards of the time did." },
    { TEXT(declaration, LAYOUT),
      "Replaces any vertex declaration that lacks a register which its shader reads. Lists the "
      "vertex in memory order, as in: v0 float3, v3 float3, v6 color, v7 float2" },

    /* Pipelines and diagnosis */
    { CHOICE(interpreter, "auto", "always", "never"),
      "When draws go through the general shader that stands in for one being compiled. With never, "
      "a frame waits for the compiler." },
    { SWITCH(pipeline_cache, "on"),
      "Keeps compiled pipelines on disk, so that the next run has them at once." },
    { SWITCH(trace, "off"), "Logs every call, and every refusal each time. This is slow." },
    { SWITCH(dump_shaders, "off"),
      "Writes shaders, as assembly and as SPIR-V, to the folder octavo-shaders beside the game." },
    { SWITCH(debug_names, "off"), "Names Vulkan objects and passes, for captures in RenderDoc." },
};

const size_t option_count = ARRAY_SIZE(option_table);
