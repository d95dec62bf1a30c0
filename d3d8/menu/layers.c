/* What goes over a frame. Each part keeps its image for as long as it shows. */
#include "menu.h"
#include "theme.h"

enum { NOTICE_HEIGHT = 30, NOTICE_PADDING = 14, NOTICE_MARGIN = 16 };

static const struct font notice_font = { 13.5F, false };

/* A game that presents to a part of its window leaves the rest as it is, and so must we. */
static RECT room_in(const struct gpu_frame *frame)
{
    RECT client = { 0 };
    GetClientRect(frame->window, &client);
    return frame->keep_outside ? rect_intersect(client, frame->layers[0].destination) : client;
}

/* Returns its left edge. */
static LONG add_panel(struct menu *menu, const struct resources *resources, RECT room,
                      struct gpu_frame *frame)
{
    struct sheet *sheet = &menu->panel_sheet;
    if (menu->panel_is_stale || !sheet->overlay.image || !EqualRect(&room, &menu->room)) {
        menu->room = room;
        menu->panel_is_stale = false;
        panel_fit(&menu->panel, rect_size(room).cx, rect_size(room).cy);
        struct panel_facts facts = { resources->adapter->properties.deviceName,
                                     resources->options };
        if (panel_paint(&sheet->canvas, &menu->panel, &menu->sources, facts))
            sheet_upload(sheet, resources->gpu);
    }
    POINT corner = { room.left + menu->panel.layout.left, room.top + menu->panel.layout.top };
    sheet_add_layer(sheet, corner, frame);
    return corner.x;
}

static void add_notice(struct menu *menu, struct gpu *gpu, RECT room, float scale,
                       struct gpu_frame *frame)
{
    struct sheet *sheet = &menu->notice_sheet;
    if (sheet->canvas.scale != scale) {
        float width = text_width(notice_font, menu->notice) + 2 * NOTICE_PADDING;
        struct area area = { 0, 0, width, NOTICE_HEIGHT };
        if (!canvas_begin(&sheet->canvas, width, NOTICE_HEIGHT, scale))
            return;
        canvas_fill(&sheet->canvas, area, NOTICE_HEIGHT / 2.0F, COLOR_GLASS);
        canvas_text(&sheet->canvas, area,
                    (struct text_style){ notice_font, COLOR_TEXT, ALIGN_CENTER }, menu->notice);
        sheet_upload(sheet, gpu);
    }
    SIZE size = sheet->overlay.size;
    POINT corner = { (room.left + room.right - size.cx) / 2,
                     room.bottom - size.cy - (LONG)(NOTICE_MARGIN * scale) };
    sheet_add_layer(sheet, corner, frame);
}

static bool system_shows_pointer(void)
{
    CURSORINFO cursor = { .cbSize = sizeof cursor };
    return GetCursorInfo(&cursor) && (cursor.flags & CURSOR_SHOWING) && cursor.hCursor;
}

/* Its tip is its top left corner. */
static void add_pointer(struct menu *menu, struct gpu *gpu, float scale, struct gpu_frame *frame)
{
    static const struct point arrow[] = { { 1, 1 }, { 13, 12.5F }, { 5.5F, 13 }, { 1, 18 } };
    struct sheet *sheet = &menu->pointer_sheet;
    if (sheet->canvas.scale != scale) {
        if (!canvas_begin(&sheet->canvas, 15, 20, scale))
            return;
        canvas_triangle(&sheet->canvas, arrow, COLOR_TEXT);
        canvas_triangle(&sheet->canvas, (struct point[]){ arrow[0], arrow[2], arrow[3] },
                        COLOR_TEXT);
        canvas_line(&sheet->canvas, arrow[0], arrow[2], 1, COLOR_TEXT); /* hides their seam */
        for (size_t i = 0; i < ARRAY_SIZE(arrow); i++)
            canvas_line(&sheet->canvas, arrow[i], arrow[(i + 1) % ARRAY_SIZE(arrow)], 1.3F,
                        COLOR_WELL);
        sheet_upload(sheet, gpu);
    }
    sheet_add_layer(sheet, menu->pointer, frame);
}

static void drop_unused(struct menu *menu, struct gpu *gpu, bool hud)
{
    if (!hud && menu->hud.frames)
        hud_destroy(&menu->hud, gpu);
    if (!menu->notice && menu->notice_sheet.overlay.image)
        sheet_destroy(&menu->notice_sheet, gpu);
    if (!menu->open && menu->panel_sheet.canvas.pixels) {
        sheet_destroy(&menu->panel_sheet, gpu);
        sheet_destroy(&menu->pointer_sheet, gpu);
    }
}

void menu_add_layers(struct menu *menu, const struct resources *resources, struct gpu_frame *frame)
{
    const struct options *options = resources->options;
    drop_unused(menu, resources->gpu, options->hud);
    bool ours = frame->window == menu->window;
    if (!options->hud && !(ours && (menu->open || menu->notice)))
        return;
    RECT room = room_in(frame);
    if (rect_is_empty(room))
        return;
    float scale = layout_scale(rect_size(room).cx, rect_size(room).cy);

    bool shows_panel = ours && menu->open && !menu->panel.comparing;
    RECT beside_panel = room;
    if (shows_panel)
        beside_panel.right = add_panel(menu, resources, room, frame);
    RECT picture = rect_intersect(beside_panel, frame->layers[0].destination);
    if (options->hud && menu->hud.frames && !rect_is_empty(picture))
        hud_add_layers(&menu->hud, resources->gpu, picture, MAX(scale, 1), options->hud_position,
                       frame);
    if (ours && menu->notice)
        add_notice(menu, resources->gpu, room, scale, frame);
    if (shows_panel && (menu->pointer_is_adrift || !system_shows_pointer()))
        add_pointer(menu, resources->gpu, scale, frame);
}
