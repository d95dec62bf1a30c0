#include "builder.h"

#include <stdlib.h>
#include <string.h>

/* Many times what the longest Direct3D 8 program lowers to. */
enum { FIRST_CAPACITY = 256, MAX_INSTRUCTIONS = 16384 };

static struct ir_value result_of(uint32_t id)
{
    return (struct ir_value){ (uint16_t)id, IR_IDENTITY, false };
}

static bool grow(struct ir_builder *b)
{
    uint32_t capacity = MAX(2 * b->capacity, (uint32_t)FIRST_CAPACITY);
    if (capacity > MAX_INSTRUCTIONS)
        return false;
    struct ir_instruction *larger = realloc(b->instructions, capacity * sizeof *larger);
    if (!larger)
        return false;
    b->instructions = larger;
    b->capacity = capacity;
    return true;
}

struct ir_value ir_append(struct ir_builder *b, struct ir_instruction instruction)
{
    if (!b->failed && b->count == b->capacity)
        b->failed = !grow(b);
    if (b->failed)
        return IR_ZERO;
    b->instructions[b->count] = instruction;
    return result_of(b->count++);
}

static struct ir_value emit(struct ir_builder *b, enum ir_op op, struct ir_value x,
                            struct ir_value y, struct ir_value z)
{
    return ir_append(b, (struct ir_instruction){ .op = op, .sources = { x, y, z } });
}

static void require(struct ir_builder *b, bool condition)
{
    b->failed |= !condition;
}

void ir_begin(struct ir_builder *b, enum shader_stage stage)
{
    *b = (struct ir_builder){ .stage = stage };
    ir_append(b, (struct ir_instruction){ .op = IR_LITERAL }); /* what IR_ZERO names */
}

/* ---- Sources ---- */

static struct ir_value source(struct ir_builder *b, enum ir_op op, uint32_t index)
{
    for (uint32_t id = 0; id < b->count; id++)
        if (b->instructions[id].op == op && b->instructions[id].index == index)
            return result_of(id);
    return ir_append(b, (struct ir_instruction){ .op = op, .index = (uint16_t)index });
}

static struct ir_value literal(struct ir_builder *b, const float value[4])
{
    struct ir_instruction wanted = { .op = IR_LITERAL };
    memcpy(wanted.literal, value, sizeof wanted.literal);
    for (uint32_t id = 0; id < b->count; id++) {
        const struct ir_instruction *known = &b->instructions[id];
        if (known->op == IR_LITERAL && memcmp(known->literal, value, sizeof known->literal) == 0)
            return result_of(id);
    }
    return ir_append(b, wanted);
}

struct ir_value ir_vector(struct ir_builder *b, float x, float y, float z, float w)
{
    return literal(b, (float[4]){ x, y, z, w });
}

struct ir_value ir_scalar(struct ir_builder *b, float value)
{
    return ir_vector(b, value, value, value, value);
}

struct ir_value ir_uniform(struct ir_builder *b, uint32_t slot)
{
    require(b, slot < IR_SLOT_COUNT);
    return source(b, IR_UNIFORM, slot);
}

struct ir_value ir_input(struct ir_builder *b, uint32_t index)
{
    require(b, index < (b->stage == SHADER_VERTEX ? (int)VERTEX_REGISTER_COUNT : VARYING_COUNT));
    return source(b, IR_INPUT, index);
}

struct ir_value ir_builtin(struct ir_builder *b, enum ir_builtin builtin)
{
    require(b, (builtin == BUILTIN_CORNER) == (b->stage == SHADER_VERTEX));
    return source(b, IR_BUILTIN, builtin);
}

struct ir_value ir_uniform_indexed(struct ir_builder *b, uint32_t first, uint32_t count,
                                   struct ir_value index)
{
    require(b, count > 0 && count <= IR_SLOT_COUNT && first <= IR_SLOT_COUNT - count);
    return ir_append(b, (struct ir_instruction){ .op = IR_INDEXED,
                                                 .index = (uint16_t)first,
                                                 .count = (uint16_t)count,
                                                 .sources = { index } });
}

/* ---- The loop ---- */

struct ir_value ir_item(struct ir_builder *b, uint32_t vector)
{
    require(b, b->stage == SHADER_VERTEX);
    return source(b, IR_ITEM, vector);
}

struct ir_value ir_sum(struct ir_builder *b, struct ir_value term, struct ir_value range,
                       uint32_t length)
{
    require(b, b->stage == SHADER_VERTEX);
    return ir_append(b, (struct ir_instruction){
                            .op = IR_SUM, .index = (uint16_t)length, .sources = { term, range } });
}

/* ---- What folding knows ---- */

static bool made_by(const struct ir_builder *b, struct ir_value a, enum ir_op op)
{
    return !b->failed && b->instructions[a.id].op == op;
}

static bool is_literal(const struct ir_builder *b, struct ir_value a, float value[4])
{
    if (!made_by(b, a, IR_LITERAL))
        return false;
    for (uint32_t i = 0; i < 4; i++) {
        float component = b->instructions[a.id].literal[ir_component(a, i)];
        value[i] = a.negate ? -component : component;
    }
    return true;
}

static bool is_scalar_literal(const struct ir_builder *b, struct ir_value a, float *scalar)
{
    float value[4];
    if (!is_literal(b, a, value))
        return false;
    *scalar = value[0];
    return value[1] == value[0] && value[2] == value[0] && value[3] == value[0];
}

static bool equals(const struct ir_builder *b, struct ir_value a, float number)
{
    float scalar;
    return is_scalar_literal(b, a, &scalar) && scalar == number;
}

/* Emits a sum or a product, unless both sides are known. */
static struct ir_value add_or_multiply(struct ir_builder *b, enum ir_op op, struct ir_value x,
                                       struct ir_value y)
{
    float left[4];
    float right[4];
    if (!is_literal(b, x, left) || !is_literal(b, y, right))
        return emit(b, op, x, y, IR_ZERO);
    for (uint32_t i = 0; i < 4; i++)
        left[i] = op == IR_ADD ? left[i] + right[i] : left[i] * right[i];
    return literal(b, left);
}

/* ---- Components ---- */

struct ir_value ir_swizzle_bits(struct ir_value a, uint32_t swizzle)
{
    return ir_seen_through(a, (struct ir_value){ .swizzle = (uint8_t)swizzle });
}

struct ir_value ir_swizzle(struct ir_value a, const char *letters)
{
    uint32_t swizzle = 0;
    for (uint32_t i = 0; i < 4; i++) {
        assert(*letters >= 'w' && *letters <= 'z');
        swizzle |= (*letters == 'w' ? 3U : (uint32_t)(*letters - 'x')) << (2 * i);
        letters += letters[1] != '\0';
    }
    return ir_swizzle_bits(a, swizzle);
}

struct ir_value ir_splat(struct ir_value a, uint32_t i)
{
    return ir_swizzle_bits(a, i * 0x55);
}

struct ir_value ir_negate(struct ir_value a)
{
    a.negate = !a.negate;
    return a;
}

struct ir_value ir_merge(struct ir_builder *b, struct ir_value base, struct ir_value part,
                         uint32_t mask)
{
    mask &= IR_XYZW;
    if (mask == 0 || mask == IR_XYZW)
        return mask ? part : base;

    if (base.id == part.id && base.negate == part.negate) {
        FOR_EACH_BIT(i, mask)
            base.swizzle = (base.swizzle & ~(3U << (2 * i))) | (part.swizzle & 3U << (2 * i));
        return base;
    }

    float merged[4];
    float taken[4];
    if (is_literal(b, base, merged) && is_literal(b, part, taken)) {
        FOR_EACH_BIT(i, mask)
            merged[i] = taken[i];
        return literal(b, merged);
    }
    return ir_append(b, (struct ir_instruction){
                            .op = IR_MERGE, .index = (uint16_t)mask, .sources = { base, part } });
}

struct ir_value ir_compose(struct ir_builder *b, struct ir_value x, struct ir_value y,
                           struct ir_value z, struct ir_value w)
{
    struct ir_value low = ir_merge(b, x, y, IR_Y);
    struct ir_value high = ir_merge(b, z, w, IR_W);
    return ir_merge(b, low, high, IR_Z | IR_W);
}

/* ---- Results ---- */

void ir_output(struct ir_builder *b, enum ir_port port, struct ir_value value)
{
    require(b, port < OUTPUT_COUNT && (port >= OUTPUT_COLOR) == (b->stage == SHADER_PIXEL));
    if (b->failed)
        return;
    b->outputs[port] = port == OUTPUT_DEPTH ? ir_saturate(b, value) : value;
    b->written |= 1U << port;
}

static bool is_scalar(const struct ir_builder *b, struct ir_value a)
{
    return a.swizzle == ir_splat(a, 0).swizzle || made_by(b, a, IR_DOT3) || made_by(b, a, IR_DOT4);
}

void ir_kill(struct ir_builder *b, struct ir_value value)
{
    if (!is_scalar(b, value)) {
        value = ir_min(b, value, ir_swizzle(value, "zw"));
        value = ir_min(b, value, ir_swizzle(value, "y"));
    }
    if (b->written & 1U << OUTPUT_KILL)
        value = ir_min(b, value, b->outputs[OUTPUT_KILL]);
    ir_output(b, OUTPUT_KILL, value);
}

/* ---- Arithmetic ---- */

struct ir_value ir_add(struct ir_builder *b, struct ir_value x, struct ir_value y)
{
    if (equals(b, x, 0))
        return y;
    if (equals(b, y, 0))
        return x;
    return add_or_multiply(b, IR_ADD, x, y);
}

struct ir_value ir_sub(struct ir_builder *b, struct ir_value x, struct ir_value y)
{
    return ir_add(b, x, ir_negate(y));
}

struct ir_value ir_mul(struct ir_builder *b, struct ir_value x, struct ir_value y)
{
    if (equals(b, x, 0) || equals(b, y, 0))
        return IR_ZERO;
    if (equals(b, x, 1))
        return y;
    if (equals(b, y, 1))
        return x;
    return add_or_multiply(b, IR_MUL, x, y);
}

struct ir_value ir_mad(struct ir_builder *b, struct ir_value x, struct ir_value y,
                       struct ir_value z)
{
    uint32_t count = b->count;
    struct ir_value product = ir_mul(b, x, y);
    if (product.id < count || !made_by(b, product, IR_MUL) || equals(b, z, 0))
        return ir_add(b, product, z);

    /* The product did not fold, and nothing else has seen it. */
    b->instructions[product.id].op = IR_MAD;
    b->instructions[product.id].sources[2] = z;
    return product;
}

struct ir_value ir_div(struct ir_builder *b, struct ir_value x, struct ir_value y)
{
    return equals(b, y, 1) ? x : ir_mul(b, x, ir_rcp(b, y));
}

struct ir_value ir_lerp(struct ir_builder *b, struct ir_value from, struct ir_value to,
                        struct ir_value t)
{
    return ir_mad(b, t, ir_sub(b, to, from), from);
}

struct ir_value ir_min(struct ir_builder *b, struct ir_value x, struct ir_value y)
{
    return emit(b, IR_MIN, x, y, IR_ZERO);
}

struct ir_value ir_max(struct ir_builder *b, struct ir_value x, struct ir_value y)
{
    return emit(b, IR_MAX, x, y, IR_ZERO);
}

struct ir_value ir_clamp(struct ir_builder *b, struct ir_value x, struct ir_value low,
                         struct ir_value high)
{
    return ir_min(b, ir_max(b, x, low), high);
}

struct ir_value ir_saturate(struct ir_builder *b, struct ir_value x)
{
    float value[4];
    if (is_literal(b, x, value)) {
        for (uint32_t i = 0; i < 4; i++)
            value[i] = CLAMP(value[i], 0.0F, 1.0F);
        return literal(b, value);
    }
    if (!x.negate && (made_by(b, x, IR_SATURATE) || made_by(b, x, IR_LESS)))
        return x;
    return emit(b, IR_SATURATE, x, IR_ZERO, IR_ZERO);
}

struct ir_value ir_abs(struct ir_builder *b, struct ir_value x)
{
    return emit(b, IR_ABS, x, IR_ZERO, IR_ZERO);
}

struct ir_value ir_floor(struct ir_builder *b, struct ir_value x)
{
    return emit(b, IR_FLOOR, x, IR_ZERO, IR_ZERO);
}

struct ir_value ir_fraction(struct ir_builder *b, struct ir_value x)
{
    return ir_sub(b, x, ir_floor(b, x));
}

static struct ir_value dot(struct ir_builder *b, enum ir_op op, struct ir_value x,
                           struct ir_value y)
{
    return equals(b, x, 0) || equals(b, y, 0) ? IR_ZERO : emit(b, op, x, y, IR_ZERO);
}

struct ir_value ir_dot3(struct ir_builder *b, struct ir_value x, struct ir_value y)
{
    return dot(b, IR_DOT3, x, y);
}

struct ir_value ir_dot4(struct ir_builder *b, struct ir_value x, struct ir_value y)
{
    return dot(b, IR_DOT4, x, y);
}

struct ir_value ir_normalize(struct ir_builder *b, struct ir_value x)
{
    return ir_mul(b, x, ir_rsq(b, ir_dot3(b, x, x)));
}

struct ir_value ir_rcp(struct ir_builder *b, struct ir_value x)
{
    return emit(b, IR_RCP, x, IR_ZERO, IR_ZERO);
}

struct ir_value ir_rsq(struct ir_builder *b, struct ir_value x)
{
    return emit(b, IR_RSQ, x, IR_ZERO, IR_ZERO);
}

struct ir_value ir_sqrt(struct ir_builder *b, struct ir_value x)
{
    return ir_mul(b, ir_abs(b, x), ir_rsq(b, x));
}

struct ir_value ir_exp2(struct ir_builder *b, struct ir_value x)
{
    return emit(b, IR_EXP2, x, IR_ZERO, IR_ZERO);
}

struct ir_value ir_log2(struct ir_builder *b, struct ir_value x)
{
    return emit(b, IR_LOG2, x, IR_ZERO, IR_ZERO);
}

struct ir_value ir_pow(struct ir_builder *b, struct ir_value x, struct ir_value y)
{
    return ir_exp2(b, ir_mul(b, ir_log2(b, x), y));
}

struct ir_value ir_less(struct ir_builder *b, struct ir_value x, struct ir_value y)
{
    return emit(b, IR_LESS, x, y, IR_ZERO);
}

struct ir_value ir_at_least(struct ir_builder *b, struct ir_value x, struct ir_value y)
{
    return ir_sub(b, ir_scalar(b, 1), ir_less(b, x, y));
}

struct ir_value ir_select(struct ir_builder *b, struct ir_value test, struct ir_value x,
                          struct ir_value y)
{
    float known;
    if (is_scalar_literal(b, test, &known))
        return known >= 0 ? x : y;
    return emit(b, IR_SELECT, test, x, y);
}

/* ---- For pixel programs only ---- */

static struct ir_value emit_for_pixels(struct ir_builder *b, enum ir_op op, struct ir_value x)
{
    require(b, b->stage == SHADER_PIXEL);
    return emit(b, op, x, IR_ZERO, IR_ZERO);
}

struct ir_value ir_slope_x(struct ir_builder *b, struct ir_value x)
{
    return emit_for_pixels(b, IR_SLOPE_X, x);
}

struct ir_value ir_slope_y(struct ir_builder *b, struct ir_value x)
{
    return emit_for_pixels(b, IR_SLOPE_Y, x);
}

void ir_declare_texture(struct ir_builder *b, uint32_t stage, uint32_t kind)
{
    require(b, b->stage == SHADER_PIXEL && stage < STAGE_COUNT);
    require(b, kind >= TEXTURE_KIND_2D && kind <= TEXTURE_KIND_VOLUME);
    if (!b->failed)
        b->texture_kinds[stage] = (uint8_t)kind;
}

static struct ir_value read_texture(struct ir_builder *b, enum ir_op op, uint32_t stage,
                                    struct ir_value x, struct ir_value y)
{
    require(b, stage < STAGE_COUNT && b->texture_kinds[stage]);
    return ir_append(
        b, (struct ir_instruction){ .op = op, .index = (uint16_t)stage, .sources = { x, y } });
}

struct ir_value ir_sample(struct ir_builder *b, uint32_t stage, struct ir_value at)
{
    return read_texture(b, IR_SAMPLE, stage, at, IR_ZERO);
}

struct ir_value ir_sample_level(struct ir_builder *b, uint32_t stage, struct ir_value at,
                                struct ir_value level)
{
    return read_texture(b, IR_SAMPLE_LEVEL, stage, at, level);
}

struct ir_value ir_query_level(struct ir_builder *b, uint32_t stage, struct ir_value at)
{
    return ir_swizzle(read_texture(b, IR_QUERY_LEVEL, stage, at, IR_ZERO), "xy");
}

struct ir_value ir_texture_size(struct ir_builder *b, uint32_t stage, struct ir_value level)
{
    return read_texture(b, IR_TEXTURE_SIZE, stage, level, IR_ZERO);
}

struct ir_value ir_palette(struct ir_builder *b, struct ir_value index)
{
    return emit_for_pixels(b, IR_PALETTE, index);
}
