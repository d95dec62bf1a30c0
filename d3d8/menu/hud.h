/* Figures about the last frames, drawn into a corner of the picture. */
#pragma once
#include "resource/resource.h"
#include "sheet.h"

enum { HUD_LINES = 6, HUD_LINE_CAPACITY = 64, HUD_GRAPH_FRAMES = 90 };

struct hud {
    struct sheet panel, graph; /* apart, since only the graph changes with every frame */
    uint32_t frames;
    int64_t last_frame_at;
    uint32_t frame_times[HUD_GRAPH_FRAMES]; /* in microseconds, by frame number */
    uint32_t period;                        /* that frames are held to, or 0 */

    /* The text gives averages since it was last written. */
    char text[HUD_LINES][HUD_LINE_CAPACITY];
    uint32_t line_count;
    bool text_is_new;
    int64_t written_at;
    uint32_t written_in_frame;
    struct gpu_statistics written_statistics;
};

void hud_count_frame(struct hud *hud, const struct resources *resources, int64_t period);
void hud_add_layers(struct hud *hud, struct gpu *gpu, RECT room, float scale,
                    enum corner_option corner, struct gpu_frame *frame);
/* Leaves it zeroed. */
void hud_destroy(struct hud *hud, struct gpu *gpu);
