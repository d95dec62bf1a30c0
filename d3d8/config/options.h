/* What the player, or the game's profile, asked for. Zero is Microsoft's behaviour throughout. */
#pragma once
#include "vertex_layout.h"

enum { OPTION_TEXT_SIZE = 128 };
enum preset_option { PRESET_ORIGINAL, PRESET_CLEAN, PRESET_REMASTER };
enum window_option { WINDOW_GAME, WINDOW_WINDOWED, WINDOW_BORDERLESS };
enum vsync_option { VSYNC_GAME, VSYNC_OFF, VSYNC_ON };
enum scaling_option { SCALING_ASPECT, SCALING_STRETCH, SCALING_INTEGER };
enum filter_option { FILTER_SMOOTH, FILTER_SHARP, FILTER_DETAIL };
enum mode_list_option { MODE_LIST_ALL, MODE_LIST_SHORT };
enum interpreter_option {
    INTERPRETER_AUTO,
    INTERPRETER_ALWAYS,
    INTERPRETER_NEVER,
    INTERPRETER_ALWAYS_QUICK
};
enum corner_option { CORNER_TOP_LEFT, CORNER_TOP_RIGHT, CORNER_BOTTOM_LEFT, CORNER_BOTTOM_RIGHT };
enum auto_option { AUTO_DECIDE, AUTO_ON, AUTO_OFF };
#define RENDER_SCALE_DESKTOP 0.0F

struct options {
    uint32_t preset;    /* enum preset_option; it only sets the others */
    uint32_t window;    /* enum window_option */
    float render_scale; /* default 1 */
    uint32_t msaa;      /* samples forced on the back buffers; 0: the game's choice */
    uint32_t anisotropy;
    float lod_bias;
    uint32_t vsync; /* enum vsync_option */
    float max_fps;
    bool low_latency;
    uint32_t dpi_aware, confine_pointer; /* enum auto_option */
    uint32_t scaling;                    /* enum scaling_option */
    uint32_t scaling_filter;             /* enum filter_option */
    bool true_color;
    bool widescreen;
    bool edge_smoothing, alpha_smoothing;
    float sharpen;
    bool pixel_lighting;
    bool texture_packs;           /* default on */
    uint32_t texture_pack_memory; /* MiB; 0: half of the GPU's */
    uint32_t npatches;            /* segments forced on meshes that have normals */
    bool hud;
    uint32_t hud_position;             /* enum corner_option */
    uint32_t menu_key, screenshot_key; /* as in keys.h; 0: none */

    char gpu[OPTION_TEXT_SIZE];
    char adapter_name[OPTION_TEXT_SIZE];
    uint32_t vendor_id, device_id;
    uint32_t video_memory; /* MiB reported; 0: the GPU's own, below 2 GiB */
    bool enforce_memory;
    uint32_t mode_list; /* enum mode_list_option */

    bool lenient_reset;
    bool lenient_present;
    bool lenient_viewport;
    bool virtual_screen;
    bool mask_fpu_exceptions;
    bool whole_buffer_locks;
    float zbias_scale; /* default 1 */
    bool shadow_scaling;
    bool shadow_projection;
    bool soft_spots;
    char declaration[OPTION_TEXT_SIZE];

    uint32_t interpreter; /* enum interpreter_option */
    bool pipeline_cache;  /* default on */
    bool show_scene_split;
    bool trace;
    bool dump_shaders;
    bool dump_textures;
    bool debug_names;
};

/* Reads the option `declaration`, such as "v0 float3, v5 color". False if it is malformed. */
bool option_read_layout(const char *text, struct vertex_layout *out);
