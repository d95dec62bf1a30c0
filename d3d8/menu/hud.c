#include "hud.h"

#include "clock.h"
#include "packs/packs.h"
#include "theme.h"

#include <stdio.h>

enum {
    MARGIN = 2,
    PADDING = 8,
    FIRST_LINE_HEIGHT = 20,
    LINE_HEIGHT = 15,
    BAR_WIDTH = 2,
    GRAPH_WIDTH = HUD_GRAPH_FRAMES * BAR_WIDTH,
    GRAPH_HEIGHT = 30,
    WIDTH = GRAPH_WIDTH + 2 * PADDING,
    TEXT_PERIOD = MICROSECONDS / 2,
};

static void write_text(struct hud *hud, const struct resources *resources, int64_t now)
{
    struct gpu_statistics before = hud->written_statistics, gpu = gpu_statistics(resources->gpu);
    uint32_t frames = hud->frames - hud->written_in_frame;
    double seconds = (int32_t)MIN(now - hud->written_at, INT32_MAX) / (double)MICROSECONDS;
    size_t size = sizeof hud->text[0];
    if (!hud->written_at)
        before = gpu;

    snprintf(hud->text[1], size, "%.*s", (int)size - 1, resources->adapter->properties.deviceName);
    if (hud->written_at)
        snprintf(hud->text[0], size, "%.1f fps  ·  %.1f ms", frames / seconds,
                 1000 * seconds / frames);
    else
        snprintf(hud->text[0], size, "Measuring…");
    snprintf(hud->text[2], size, "Draws %u, merged %u",
             (uint32_t)((gpu.draws - before.draws) / frames),
             (uint32_t)((gpu.merged_draws - before.merged_draws) / frames));
    snprintf(hud->text[3], size, "Pipelines %u, compiling %u", gpu.pipelines, gpu.compiling);
    snprintf(hud->text[4], size, "Video memory %u MiB", (uint32_t)(gpu.memory >> 20));
    int replaced = packs_replaced_count(resources);
    snprintf(hud->text[5], size, "Replaced textures %d", replaced);
    hud->line_count = replaced < 0 ? HUD_LINES - 1 : HUD_LINES;
    hud->text_is_new = true;
    hud->written_at = now;
    hud->written_in_frame = hud->frames;
    hud->written_statistics = gpu;
}

void hud_count_frame(struct hud *hud, const struct resources *resources, int64_t period)
{
    int64_t now = clock_now();
    int64_t time = hud->last_frame_at ? now - hud->last_frame_at : 0;
    hud->frame_times[hud->frames++ % HUD_GRAPH_FRAMES] = (uint32_t)MIN(time, MICROSECONDS);
    hud->last_frame_at = now;
    hud->period = (uint32_t)period;
    if (!hud->written_at || now - hud->written_at >= TEXT_PERIOD)
        write_text(hud, resources, now);
}

static float graph_top(const struct hud *hud)
{
    return (float)(PADDING + FIRST_LINE_HEIGHT + (hud->line_count - 1) * LINE_HEIGHT);
}

static void paint_panel(struct hud *hud, struct gpu *gpu, float scale)
{
    struct canvas *canvas = &hud->panel.canvas;
    float height = graph_top(hud) + GRAPH_HEIGHT + PADDING;
    if (!canvas_begin(canvas, WIDTH, height, scale))
        return;
    canvas_fill(canvas, (struct area){ 0, 0, WIDTH, height }, 4, COLOR_GLASS);
    struct area line = { PADDING, PADDING / 2.0F, GRAPH_WIDTH, FIRST_LINE_HEIGHT };
    struct text_style style = { { 15, true }, COLOR_TEXT, ALIGN_LEFT };
    for (uint32_t i = 0; i < hud->line_count; i++) {
        canvas_text(canvas, line, style, hud->text[i]);
        line.y += line.height;
        line.height = LINE_HEIGHT;
        style = (struct text_style){ { 12, true }, COLOR_TEXT, ALIGN_LEFT };
    }
    sheet_upload(&hud->panel, gpu);
    hud->text_is_new = false;
}

static void paint_graph(struct hud *hud, struct gpu *gpu, float scale)
{
    struct canvas *canvas = &hud->graph.canvas;
    if (!canvas_begin(canvas, GRAPH_WIDTH, GRAPH_HEIGHT, scale))
        return;
    /* Green keeps up with 60 frames a second, or with a lower cap, and yellow with half of that. */
    float aim = (float)MAX(hud->period, MICROSECONDS / 60U);
    for (uint32_t i = 0; i < HUD_GRAPH_FRAMES; i++) {
        float ratio = (float)hud->frame_times[(hud->frames + i) % HUD_GRAPH_FRAMES] / aim;
        float height = MIN(ratio / 3, 1) * GRAPH_HEIGHT;
        uint32_t color = ratio <= 1.15F ? COLOR_GOOD : ratio <= 2.15F ? COLOR_CAUTION : COLOR_BAD;
        /* Each reaches under the next, so that rounding leaves no gap. */
        struct area bar = { (float)(i * BAR_WIDTH), GRAPH_HEIGHT - MAX(height, 1),
                            BAR_WIDTH + 0.49F / scale, GRAPH_HEIGHT };
        if (ratio > 0)
            canvas_fill(canvas, bar, 0, color);
    }
    sheet_upload(&hud->graph, gpu);
}

void hud_add_layers(struct hud *hud, struct gpu *gpu, RECT room, float scale,
                    enum corner_option corner, struct gpu_frame *frame)
{
    if (hud->text_is_new || scale != hud->panel.canvas.scale)
        paint_panel(hud, gpu, scale);
    paint_graph(hud, gpu, scale);

    LONG margin = (LONG)(MARGIN * scale);
    SIZE size = hud->panel.overlay.size;
    bool right = corner == CORNER_TOP_RIGHT || corner == CORNER_BOTTOM_RIGHT;
    bool bottom = corner == CORNER_BOTTOM_LEFT || corner == CORNER_BOTTOM_RIGHT;
    POINT at = { right ? room.right - margin - size.cx : room.left + margin,
                 bottom ? room.bottom - margin - size.cy : room.top + margin };
    sheet_add_layer(&hud->panel, at, frame);
    at.x += (LONG)(PADDING * scale);
    at.y += (LONG)(graph_top(hud) * scale);
    sheet_add_layer(&hud->graph, at, frame);
}

void hud_destroy(struct hud *hud, struct gpu *gpu)
{
    sheet_destroy(&hud->panel, gpu);
    sheet_destroy(&hud->graph, gpu);
    *hud = (struct hud){ 0 };
}
