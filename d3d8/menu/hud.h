/* Figures about the last frames, drawn into a corner of the picture. */
#pragma once
#include "display/overlay.h"
#include "resource/resource.h"

enum { HUD_COLUMNS = 36, HUD_LINES = 5, HUD_GRAPH_FRAMES = 143 };

struct hud {
    struct overlay overlay;
    uint32_t frames;
    int64_t last_frame_at;
    uint32_t frame_times[HUD_GRAPH_FRAMES]; /* in microseconds, by frame number */

    /* The text gives averages since it was last written. */
    char text[HUD_LINES][HUD_COLUMNS + 1];
    int64_t written_at;
    uint32_t written_in_frame;
    struct gpu_statistics written_statistics;
};

/* Counts a frame, too. */
void hud_add_layer(struct hud *hud, const struct resources *resources, struct gpu_frame *frame);
