#include "hud.h"

#include "clock.h"
#include "font.h"
#include "display/rect.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MARGIN = 3,
    COLUMN_WIDTH = GLYPH_WIDTH + 1,
    LINE_HEIGHT = GLYPH_HEIGHT + 2,
    GRAPH_HEIGHT = 25,
    GRAPH_STEP = 2000, /* microseconds per pixel */
    WIDTH = HUD_GRAPH_FRAMES + 2 * MARGIN,
    HEIGHT = HUD_LINES * LINE_HEIGHT + GRAPH_HEIGHT + 2 * MARGIN,
    TEXT_PERIOD = MICROSECONDS / 2,
    PICTURE_ROWS_PER_PIXEL = 360,
};

static_assert(HUD_COLUMNS * COLUMN_WIDTH - 1 <= HUD_GRAPH_FRAMES, "the text must fit the panel");

static const uint32_t panel_color = 0xb0000000, text_color = 0xffffffff;

typedef uint32_t panel[HEIGHT][WIDTH];

static void write_text(struct hud *hud, const struct resources *resources, int64_t now)
{
    struct gpu_statistics before = hud->written_statistics, gpu = gpu_statistics(resources->gpu);
    uint32_t frames = hud->frames - hud->written_in_frame;
    double seconds = (int32_t)MIN(now - hud->written_at, INT32_MAX) / (double)MICROSECONDS;
    size_t size = sizeof hud->text[0];
    if (gpu.draws < before.draws) /* a new gpu counts from zero */
        before = (struct gpu_statistics){ 0 };

    snprintf(hud->text[0], size, "%.*s", HUD_COLUMNS, resources->adapter->properties.deviceName);
    if (hud->written_at)
        snprintf(hud->text[1], size, "%.1f fps, %.1f ms", frames / seconds,
                 1000 * seconds / frames);
    snprintf(hud->text[2], size, "Draws %u, merged %u",
             (uint32_t)((gpu.draws - before.draws) / frames),
             (uint32_t)((gpu.merged_draws - before.merged_draws) / frames));
    snprintf(hud->text[3], size, "Pipelines %u, compiling %u", gpu.pipelines % 1000000,
             gpu.compiling % 1000000);
    snprintf(hud->text[4], size, "Video memory %u MiB", (uint32_t)(gpu.memory >> 20));
    hud->written_at = now;
    hud->written_in_frame = hud->frames;
    hud->written_statistics = gpu;
}

static void count_frame(struct hud *hud, const struct resources *resources)
{
    int64_t now = clock_now();
    int64_t time = hud->last_frame_at ? now - hud->last_frame_at : 0;
    hud->frame_times[hud->frames++ % HUD_GRAPH_FRAMES] = (uint32_t)MIN(time, MICROSECONDS);
    hud->last_frame_at = now;
    if (now - hud->written_at >= TEXT_PERIOD)
        write_text(hud, resources, now);
}

static void draw_line(panel pixels, uint32_t top, const char *text)
{
    for (uint32_t left = MARGIN; *text; text++, left += COLUMN_WIDTH)
        for (uint32_t y = 0; y < GLYPH_HEIGHT; y++)
            for (uint32_t x = 0; x < GLYPH_WIDTH; x++)
                if (glyph_covers(*text, x, y))
                    pixels[top + y][left + x] = text_color;
}

/* Green keeps up with 60 frames a second, and yellow with 30. */
static uint32_t bar_color(uint32_t frame_time)
{
    if (frame_time <= MICROSECONDS / 55)
        return 0xff40e040;
    return frame_time <= MICROSECONDS / 28 ? 0xfff0d040 : 0xfff04040;
}

static void draw_graph(panel pixels, const struct hud *hud)
{
    for (uint32_t x = 0; x < HUD_GRAPH_FRAMES; x++) {
        uint32_t time = hud->frame_times[(hud->frames + x) % HUD_GRAPH_FRAMES];
        for (uint32_t y = 0; y < MIN(divide_up(time, GRAPH_STEP), GRAPH_HEIGHT); y++)
            pixels[HEIGHT - MARGIN - 1 - y][MARGIN + x] = bar_color(time);
    }
}

static void draw_panel(panel pixels, const struct hud *hud)
{
    for (uint32_t y = 0; y < HEIGHT; y++)
        for (uint32_t x = 0; x < WIDTH; x++)
            pixels[y][x] = panel_color;
    for (uint32_t line = 0; line < HUD_LINES; line++)
        draw_line(pixels, MARGIN + line * LINE_HEIGHT, hud->text[line]);
    draw_graph(pixels, hud);
}

void hud_add_layer(struct hud *hud, const struct resources *resources, struct gpu_frame *frame)
{

    count_frame(hud, resources);
    panel *pixels = malloc(sizeof *pixels);
    if (!pixels)
        return;
    draw_panel(*pixels, hud);
    overlay_write(resources->gpu, &hud->overlay, (SIZE){ WIDTH, HEIGHT }, **pixels);
    free(pixels);

    RECT picture = rect_intersect(frame->layers[0].destination, (RECT){ 0, 0, 1 << 15, 1 << 15 });
    if (rect_is_empty(picture))
        return;
    LONG zoom = 1 + rect_size(picture).cy / PICTURE_ROWS_PER_PIXEL;
    POINT corner = { picture.left + MARGIN * zoom, picture.top + MARGIN * zoom };
    overlay_add_layer(&hud->overlay, rect_at(corner, (SIZE){ WIDTH * zoom, HEIGHT * zoom }), frame);
}
