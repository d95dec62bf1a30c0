/* Flat drawing in a target that has more pixels, or more samples, than the game knows of.
 *
 * Such art is cut to be sampled at the game's pixel centres. Between them an edge covers half a
 * pixel, and a filter reaches the neighbour in the atlas. So corners move to the edges of the
 * pixels that they would have covered, and each physical pixel takes the values that the game's
 * pixel would have had. */
#pragma once
#include "ir/builder.h"

/* `screen` is in the game's pixels, whose centres are whole numbers. Corners of `rectangles` all
 * move. Other shapes would be bent by that, so only what lies on a centre moves. */
struct ir_value art_move_corner(struct ir_builder *b, struct ir_value screen, bool rectangles);

/* How far to go, in physical pixels, from this pixel's varyings to those that the game gave. */
struct art_steps {
    struct ir_value to_center; /* of the game's pixel */
    struct ir_value to_self;
};

struct art_steps art_steps(struct ir_builder *b);
struct ir_value art_color(struct ir_builder *b, struct art_steps steps, struct ir_value color);
struct ir_value art_coordinates(struct ir_builder *b, struct art_steps steps, struct ir_value at);
