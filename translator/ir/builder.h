/* Writes a program in the IR as one would write its formula.
 *
 * Every value is a vec4, and every operation works on each component unless it says otherwise; a
 * scalar is a vec4 of four equal components. Components and values that no output needs cost
 * nothing, and neither do swizzles, negation, adding 0, or multiplying by 0 or 1.
 *
 * Ownership: ir_finish ends every ir_begin, and frees the builder's memory.
 * Errors:    the first one sticks, and makes ir_finish return NULL. Nothing else needs a check.
 * Threads:   one at a time per builder. */
#pragma once
#include "ir.h"

struct ir_builder {
    enum shader_stage stage;
    bool failed;
    uint8_t texture_kinds[STAGE_COUNT];
    uint32_t written;
    struct ir_value outputs[OUTPUT_COUNT];
    struct ir_instruction *instructions;
    uint32_t count, capacity;
};

void ir_begin(struct ir_builder *b, enum shader_stage stage);
/* Drops dead code, and packs the uniforms and inputs that are left. NULL when memory ran out or
 * the program passes a limit of shader_interface.h. */
struct program *ir_finish(struct ir_builder *b);
/* An instruction as it is, for code that has been through the functions below before. */
struct ir_value ir_append(struct ir_builder *b, struct ir_instruction instruction);

/* ---- Components ---- */

#define IR_ZERO ((struct ir_value){ 0 })

/* `swizzle` as in struct ir_value. */
struct ir_value ir_swizzle_bits(struct ir_value a, uint32_t swizzle);
/* By name, as in ir_swizzle(a, "zyx"). The last letter repeats, so "w" gives a scalar. */
struct ir_value ir_swizzle(struct ir_value a, const char *letters);
/* Component `i`, as a scalar. */
struct ir_value ir_splat(struct ir_value a, uint32_t i);
struct ir_value ir_negate(struct ir_value a);
/* `base`, with the components in `mask` taken from `part`. */
struct ir_value ir_merge(struct ir_builder *b, struct ir_value base, struct ir_value part,
                         uint32_t mask);
/* (x.x, y.y, z.z, w.w) */
struct ir_value ir_compose(struct ir_builder *b, struct ir_value x, struct ir_value y,
                           struct ir_value z, struct ir_value w);

/* ---- Sources. Asking twice for one of the first five costs nothing. ---- */

struct ir_value ir_scalar(struct ir_builder *b, float value);
struct ir_value ir_vector(struct ir_builder *b, float x, float y, float z, float w);
struct ir_value ir_uniform(struct ir_builder *b, uint32_t slot);
/* Vertex programs: a vertex register, which must be in the layout. It arrives as the GPU fetches
 * it, in every back end: see enum vertex_type. Pixel programs: a varying, which the vertex program
 * must write. */
struct ir_value ir_input(struct ir_builder *b, uint32_t index);
struct ir_value ir_builtin(struct ir_builder *b, enum ir_builtin builtin);
/* Slot `first + floor(index.x)`, or zero when that is not among the `count` from `first`. */
struct ir_value ir_uniform_indexed(struct ir_builder *b, uint32_t first, uint32_t count,
                                   struct ir_value index);

/* ---- One loop, over items in storage. Only vertex programs in SPIR-V have it. ---- */

/* One vector of the item in hand. What is made from it can only be summed. */
struct ir_value ir_item(struct ir_builder *b, uint32_t vector);
/* The sum of `term` over range.y items of `length` vectors each, from vector range.x on. The sums
 * of a program have one range, and follow each other. */
struct ir_value ir_sum(struct ir_builder *b, struct ir_value term, struct ir_value range,
                       uint32_t length);

/* ---- Results ---- */

/* The last value given counts. */
void ir_output(struct ir_builder *b, enum ir_port port, struct ir_value value);
/* Drops the pixel if any component is negative, after all else so that derivatives stay defined. */
void ir_kill(struct ir_builder *b, struct ir_value value);

/* ---- Arithmetic ----
 *
 * Whatever the position depends on is rounded step by step, and summed from x to w. Where Direct3D
 * has an infinity these give FLT_MAX, which keeps its rule that 0 times anything is 0. */

struct ir_value ir_add(struct ir_builder *b, struct ir_value x, struct ir_value y);
struct ir_value ir_sub(struct ir_builder *b, struct ir_value x, struct ir_value y);
struct ir_value ir_mul(struct ir_builder *b, struct ir_value x, struct ir_value y);
/* x * y + z */
struct ir_value ir_mad(struct ir_builder *b, struct ir_value x, struct ir_value y,
                       struct ir_value z);
/* x * rcp(y) */
struct ir_value ir_div(struct ir_builder *b, struct ir_value x, struct ir_value y);
/* from + t * (to - from) */
struct ir_value ir_lerp(struct ir_builder *b, struct ir_value from, struct ir_value to,
                        struct ir_value t);
/* Where one of the two is NaN, these give the other. */
struct ir_value ir_min(struct ir_builder *b, struct ir_value x, struct ir_value y);
struct ir_value ir_max(struct ir_builder *b, struct ir_value x, struct ir_value y);
struct ir_value ir_clamp(struct ir_builder *b, struct ir_value x, struct ir_value low,
                         struct ir_value high);
/* To 0..1; NaN gives 0. */
struct ir_value ir_saturate(struct ir_builder *b, struct ir_value x);
struct ir_value ir_abs(struct ir_builder *b, struct ir_value x);
struct ir_value ir_floor(struct ir_builder *b, struct ir_value x);
/* x - floor(x) */
struct ir_value ir_fraction(struct ir_builder *b, struct ir_value x);
/* Both give a scalar. */
struct ir_value ir_dot3(struct ir_builder *b, struct ir_value x, struct ir_value y);
struct ir_value ir_dot4(struct ir_builder *b, struct ir_value x, struct ir_value y);
/* x over the length of its xyz; zero stays zero. */
struct ir_value ir_normalize(struct ir_builder *b, struct ir_value x);

/* 1 / x, and 1 / sqrt(|x|). FLT_MAX for 0. */
struct ir_value ir_rcp(struct ir_builder *b, struct ir_value x);
struct ir_value ir_rsq(struct ir_builder *b, struct ir_value x);
/* sqrt(|x|) */
struct ir_value ir_sqrt(struct ir_builder *b, struct ir_value x);
/* 2^x, always finite. */
struct ir_value ir_exp2(struct ir_builder *b, struct ir_value x);
/* log2(|x|). -FLT_MAX for 0. */
struct ir_value ir_log2(struct ir_builder *b, struct ir_value x);
/* |x|^y; 0^0 is 1. */
struct ir_value ir_pow(struct ir_builder *b, struct ir_value x, struct ir_value y);

/* 1 where it holds, 0 elsewhere. */
struct ir_value ir_less(struct ir_builder *b, struct ir_value x, struct ir_value y);
struct ir_value ir_at_least(struct ir_builder *b, struct ir_value x, struct ir_value y);
/* test >= 0 ? x : y. Nothing of the other one comes through, not even NaN. */
struct ir_value ir_select(struct ir_builder *b, struct ir_value test, struct ir_value x,
                          struct ir_value y);

/* ---- For pixel programs only ---- */

/* The change from one physical pixel to the next, rightwards and downwards. 0 on the CPU. */
struct ir_value ir_slope_x(struct ir_builder *b, struct ir_value x);
struct ir_value ir_slope_y(struct ir_builder *b, struct ir_value x);

/* Once for a stage, ahead of the calls below. `kind` is a TEXTURE_KIND_*. */
void ir_declare_texture(struct ir_builder *b, uint32_t stage, uint32_t kind);
/* At xy, or xyz for a cube or a volume. */
struct ir_value ir_sample(struct ir_builder *b, uint32_t stage, struct ir_value at);
/* At the level of detail level.x, to which Vulkan still applies the sampler's bias and limits. */
struct ir_value ir_sample_level(struct ir_builder *b, uint32_t stage, struct ir_value at,
                                struct ir_value level);
/* x: the level that ir_sample would read, after the sampler's bias, limits and mip filter.
 * y: the level of detail with only the bias; at or below 0 the texture is magnified. */
struct ir_value ir_query_level(struct ir_builder *b, uint32_t stage, struct ir_value at);
/* (width, height, depth or 1, number of levels) at level.x, which is held to those that exist. */
struct ir_value ir_texture_size(struct ir_builder *b, uint32_t stage, struct ir_value level);
/* The palette's colour for index.x, which is the entry's number over 255. */
struct ir_value ir_palette(struct ir_builder *b, struct ir_value index);
