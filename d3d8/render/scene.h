/* Tells the scene from the interface, and follows both through a frame of the screen.
 *
 * A scene may come in parts, with interface between them. The player's effects run where a part
 * ends, on the pixels that it drew. */
#pragma once
#include "traits.h"

struct renderer;

/* Zeroed at the start of a frame. */
struct scene {
    /* The back buffer, once the frame has touched it. It outlives the frame, or Reset forgets it.
     */
    struct surface *screen;
    uint32_t part_count;
    bool open;                /* the last part has not ended */
    RECT area;                /* of that part, margins included */
    bool must_spare;          /* the screen holds interface, or a part that has had its effects */
    struct gpu_image *spared; /* the screen as the open part found it, if that was so then */
    bool has_depth;           /* a draw of the scene has tested depth */
    bool is_parallel;         /* the scene is an orthographic one */
    bool off_screen;          /* a scene has been drawn to another target */
    bool is_wide;             /* the margins hold something to show */
};

/* How a draw is to be made. A cover is then drawn again in each margin. */
struct draw_plan {
    struct draw_class class;
    bool fills_margins, mirrors;
};

/* Has the workers compile the passes that the options ask for. */
void scene_expect_effects(struct renderer *renderer);
/* These two need the targets attached. They run the effects if the scene ends here, which may
 * leave the targets to be attached again. */
struct draw_plan scene_add_draw(struct renderer *renderer, struct draw_traits traits);
/* `by_rectangles`: the game named the area, as it would to draw a box. */
void scene_add_clear(struct renderer *renderer, RECT area, bool by_rectangles);
