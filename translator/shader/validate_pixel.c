/* The rules of ps.1.0 to ps.1.4. Games ship modifiers on constants, so those are not refused. */
#include "validate.h"

#include <string.h>

enum {
    ARITHMETIC_SLOTS = 8,
    TEXTURE_SLOTS_1_4 = 6, /* earlier versions run out of stages first */
    MAX_DIVIDES_BY_Z = 2,
    DEPTH_REGISTER = 5,

    SELECT_RED = 0x00,
    SELECT_GREEN = 0x55,
    SELECT_BLUE = 0xAA,
    SELECT_ALPHA = 0xFF,
    SELECT_XYZ = 0xA4,
    SELECT_XYW = 0xF4,
};

struct validator {
    struct shader_error *error;
    uint32_t version; /* enum shader_versions */
    const struct shader_instruction *in;
    const struct opcode *opcode;

    /* Components, by file and number. */
    uint8_t written[SHADER_FILE_TEXTURE + 1][PS_TEMPORARY_COUNT];
    uint8_t written_before_pair[SHADER_FILE_TEXTURE + 1][PS_TEMPORARY_COUNT];
    const struct shader_instruction *unpaired; /* what a co-issued instruction would join */
    bool past_definitions;

    /* Of the current phase. */
    uint32_t texture_slots, arithmetic_slots;
    bool past_textures;

    /* Before 1.4. */
    uint32_t next_stage;
    uint32_t matrix_rows, matrix_rows_done; /* of a texm sequence under way */
    uint32_t bump_sources;                  /* t registers that only texbem may read again */

    /* In 1.4. */
    bool in_first_phase, past_marker;
    uint8_t written_in_first_phase[PS_TEMPORARY_COUNT];
    uint8_t third_coordinate[PS_TEXTURE_COUNT]; /* the lane that each t was read with, or 0 */
    uint32_t divides_by_z;
    bool used_bem, wrote_depth;
};

#define REFUSE_INSTRUCTION(v, ...) refuse_token((v)->error, (v)->in->token, __VA_ARGS__)
#define NAME(operand) register_name(SHADER_PIXEL, (operand)->file, (operand)->index).text

/* ---- Registers ---- */

static bool is_texbem(const struct shader_instruction *in)
{
    return in->opcode == OP_TEXBEM || in->opcode == OP_TEXBEML;
}

static bool check_not_retired(struct validator *v, uint32_t file, uint32_t index)
{
    return !(v->wrote_depth && file == SHADER_FILE_TEMPORARY && index == DEPTH_REGISTER) ||
           REFUSE_INSTRUCTION(v, "r5 cannot be used after texdepth");
}

static bool check_read(struct validator *v, uint32_t file, uint32_t index, uint32_t components)
{
    if (file == SHADER_FILE_CONSTANT)
        return true;
    if (file == SHADER_FILE_INPUT)
        return !v->in_first_phase || REFUSE_INSTRUCTION(v, "v%u is read before the phase", index);
    if (file == SHADER_FILE_TEXTURE && v->version == PS_1_4)
        return REFUSE_INSTRUCTION(v, "only texture instructions can read t%u", index);
    if (file == SHADER_FILE_TEXTURE && v->bump_sources >> index & 1 && !is_texbem(v->in))
        return REFUSE_INSTRUCTION(v, "after texbem, only another texbem can read t%u", index);
    if (components & ~(v->in->coissue ? v->written_before_pair : v->written)[file][index])
        return REFUSE_INSTRUCTION(v, "%s is read before it is written",
                                  register_name(SHADER_PIXEL, file, (int)index).text);
    return check_not_retired(v, file, index);
}

static bool check_write(struct validator *v, uint32_t components)
{
    const struct shader_destination *to = &v->in->destination;
    bool writable = to->file == SHADER_FILE_TEMPORARY ||
                    (to->file == SHADER_FILE_TEXTURE && v->version != PS_1_4);
    if (!writable)
        return REFUSE_INSTRUCTION(v, "%s cannot be written", NAME(to));

    memcpy(v->written_before_pair, v->written, sizeof v->written);
    if (to->file == SHADER_FILE_TEXTURE && v->bump_sources >> to->index & 1) {
        v->bump_sources &= ~(1U << to->index);
        v->written[to->file][to->index] = 0;
    }
    v->written[to->file][to->index] |= components;
    return check_not_retired(v, to->file, to->index);
}

/* ---- Arithmetic instructions ---- */

static uint32_t components_read(const struct shader_instruction *in,
                                const struct shader_source *source)
{
    uint32_t lanes = in->opcode == OP_DP3   ? WRITE_XYZ
                     : in->opcode == OP_DP4 ? WRITE_ALL
                                            : in->destination.mask;
    uint32_t components = 0;
    FOR_EACH_BIT(lane, lanes)
        components |= 1U << shader_swizzle_lane(source->swizzle, lane);
    return components;
}

static bool selector_allowed(const struct validator *v, uint32_t swizzle)
{
    switch (swizzle) {
    case SHADER_SWIZZLE_IDENTITY:
    case SELECT_ALPHA:
        return true;
    case SELECT_BLUE:
        return v->version == PS_1_4 || (v->version != PS_1_0 && v->in->destination.mask == WRITE_W);
    case SELECT_RED:
    case SELECT_GREEN:
        return v->version == PS_1_4;
    default:
        return false;
    }
}

static bool check_arithmetic_source(struct validator *v, const struct shader_source *source)
{
    if (source->modifier > (v->version == PS_1_4 ? MODIFIER_X2_NEGATE : MODIFIER_COMPLEMENT))
        return REFUSE_INSTRUCTION(v, "%s cannot take this modifier here", NAME(source));
    if (!selector_allowed(v, source->swizzle))
        return REFUSE_INSTRUCTION(v, "%s cannot take this selector here", NAME(source));
    return check_read(v, source->file, source->index, components_read(v->in, source));
}

static bool check_arithmetic_sources(struct validator *v)
{
    const struct shader_instruction *in = v->in;
    for (uint32_t i = 0; i < in->source_count; i++)
        if (!check_arithmetic_source(v, &in->sources[i]))
            return false;
    /* Where a file has only two registers, its two read ports cannot be exceeded. */
    if (distinct_sources(in, SHADER_FILE_CONSTANT) > 2)
        return REFUSE_INSTRUCTION(v, "an instruction can read only two c registers");
    if (distinct_sources(in, SHADER_FILE_TEXTURE) > 2 && !(v->version & PS_1_2_TO_1_3))
        return REFUSE_INSTRUCTION(v, "an instruction can read only two t registers");
    return true;
}

static bool check_result_form(struct validator *v)
{
    const struct shader_destination *to = &v->in->destination;
    bool wide = v->version == PS_1_4;
    if (to->shift < (wide ? -3 : -1) || to->shift > (wide ? 3 : 2))
        return REFUSE_INSTRUCTION(v, "this version cannot scale a result by 2^%d", to->shift);
    if (!wide && to->mask != WRITE_ALL && to->mask != WRITE_XYZ && to->mask != WRITE_W)
        return REFUSE_INSTRUCTION(v, "before ps.1.4 a write mask is rgba, rgb or a");
    return true;
}

static bool check_bem(struct validator *v)
{
    if (!v->in_first_phase || v->used_bem)
        return REFUSE_INSTRUCTION(v, "bem can be used only once, before the phase");
    v->used_bem = true;
    return v->in->destination.mask == WRITE_XY || REFUSE_INSTRUCTION(v, "bem must write rg");
}

static bool check_opcode_rules(struct validator *v)
{
    const struct shader_instruction *in = v->in;
    const struct shader_source *first = &in->sources[0];
    if (v->version == PS_1_4)
        return in->opcode != OP_BEM || check_bem(v);
    if (in->opcode == OP_DP3 && in->destination.mask == WRITE_W)
        return REFUSE_INSTRUCTION(v, "before ps.1.4, dp3 cannot write alpha alone");
    if (in->opcode == OP_CND && (first->file != SHADER_FILE_TEMPORARY || first->index != 0 ||
                                 components_read(in, first) != WRITE_W))
        return REFUSE_INSTRUCTION(v, "before ps.1.4, cnd must test r0.a");
    return true;
}

static bool check_pair(struct validator *v)
{
    const struct shader_instruction *first = v->unpaired, *second = v->in;
    if (!first || first->opcode == OP_BEM || second->opcode == OP_BEM)
        return REFUSE_INSTRUCTION(v, "%s has nothing to pair with", v->opcode->name);
    uint32_t a = first->destination.mask, b = second->destination.mask;
    return (!(a & b) && (a == WRITE_W || b == WRITE_W)) ||
           REFUSE_INSTRUCTION(v, "a pair is one colour and one alpha instruction");
}

static bool check_arithmetic(struct validator *v)
{
    v->past_textures = true;
    return (!v->in->coissue || check_pair(v)) && check_result_form(v) && check_opcode_rules(v) &&
           check_arithmetic_sources(v) && check_write(v, v->in->destination.mask);
}

/* ---- Texture instructions before 1.4 ---- */

/* The height of the matrix that an instruction is a row of, or 0. */
static uint32_t texm_rows(uint32_t opcode)
{
    switch (opcode) {
    case OP_TEXM3X2PAD:
    case OP_TEXM3X2TEX:
    case OP_TEXM3X2DEPTH:
        return 2;
    case OP_TEXM3X3PAD:
    case OP_TEXM3X3TEX:
    case OP_TEXM3X3SPEC:
    case OP_TEXM3X3VSPEC:
    case OP_TEXM3X3:
        return 3;
    default:
        return 0;
    }
}

static bool check_texm_sequence(struct validator *v)
{
    uint32_t rows = texm_rows(v->in->opcode);
    bool pad = v->in->opcode == OP_TEXM3X2PAD || v->in->opcode == OP_TEXM3X3PAD;
    if (v->matrix_rows && (rows != v->matrix_rows || v->in->destination.index != v->next_stage))
        return REFUSE_INSTRUCTION(v, "the matrix needs its next row in t%u", v->next_stage);
    if (rows && pad == (v->matrix_rows_done == rows - 1))
        return REFUSE_INSTRUCTION(v, "%s cannot be row %u of a matrix", v->opcode->name,
                                  v->matrix_rows_done + 1);
    v->matrix_rows = pad ? rows : 0;
    v->matrix_rows_done = pad ? v->matrix_rows_done + 1 : 0;
    return true;
}

static bool check_stage_source(struct validator *v)
{
    const struct shader_instruction *in = v->in;
    const struct shader_source *source = &in->sources[0];
    if (source->file != SHADER_FILE_TEXTURE || source->swizzle != SHADER_SWIZZLE_IDENTITY)
        return REFUSE_INSTRUCTION(v, "%s must read a whole t register", v->opcode->name);
    bool takes_bx2 = texm_rows(in->opcode) || v->version & PS_1_2_TO_1_3;
    if (source->modifier != MODIFIER_NONE && !(source->modifier == MODIFIER_BX2 && takes_bx2))
        return REFUSE_INSTRUCTION(v, "%s cannot take this modifier here", NAME(source));
    if (!check_read(v, source->file, source->index, WRITE_ALL))
        return false;

    if (is_texbem(in))
        v->bump_sources |= 1U << source->index;
    const struct shader_source *eye = &in->sources[1];
    return in->opcode != OP_TEXM3X3SPEC ||
           (eye->file == SHADER_FILE_CONSTANT && eye->modifier <= MODIFIER_COMPLEMENT) ||
           REFUSE_INSTRUCTION(v, "texm3x3spec takes the eye from a constant");
}

static bool check_stage_instruction(struct validator *v)
{
    const struct shader_destination *to = &v->in->destination;
    if (to->file != SHADER_FILE_TEXTURE || to->mask != WRITE_ALL)
        return REFUSE_INSTRUCTION(v, "%s must write a whole t register", v->opcode->name);
    if (to->index < v->next_stage)
        return REFUSE_INSTRUCTION(v, "texture instructions must go in rising stage order");
    if (!check_texm_sequence(v) || (v->in->source_count && !check_stage_source(v)))
        return false;
    v->next_stage = to->index + 1;
    return check_write(v, WRITE_ALL);
}

/* ---- Texture instructions of 1.4 ---- */

static bool check_coordinate_source(struct validator *v, const struct shader_source *source)
{
    if (source->modifier != MODIFIER_NONE && source->modifier != MODIFIER_DIVIDE_W)
        return REFUSE_INSTRUCTION(v, "%s can take no modifier but _dw", NAME(source));
    uint8_t lane = shader_swizzle_lane(source->swizzle, 2);
    uint8_t *earlier = &v->third_coordinate[source->index];
    if (*earlier && *earlier != lane)
        return REFUSE_INSTRUCTION(v, "%s is read both as xyz and as xyw", NAME(source));
    *earlier = lane;
    return true;
}

static bool check_dependent_source(struct validator *v, const struct shader_source *source)
{
    if (source->modifier != MODIFIER_NONE && source->modifier != MODIFIER_DIVIDE_Z)
        return REFUSE_INSTRUCTION(v, "%s can take no modifier but _dz", NAME(source));
    if (source->modifier == MODIFIER_DIVIDE_Z && ++v->divides_by_z > MAX_DIVIDES_BY_Z)
        return REFUSE_INSTRUCTION(v, "_dz can be used only twice");
    if (WRITE_XYZ & ~v->written_in_first_phase[source->index])
        return REFUSE_INSTRUCTION(v, "%s.rgb must be written before the phase", NAME(source));
    return check_not_retired(v, source->file, source->index);
}

static bool check_load(struct validator *v)
{
    const struct shader_instruction *in = v->in;
    const struct shader_source *source = &in->sources[0];
    bool texld = in->opcode == OP_TEX;
    bool coordinates = source->file == SHADER_FILE_TEXTURE;
    if (texld && in->destination.mask != WRITE_ALL)
        return REFUSE_INSTRUCTION(v, "texld must write a whole register");
    if (!coordinates && !(texld && source->file == SHADER_FILE_TEMPORARY))
        return REFUSE_INSTRUCTION(v, "%s cannot read %s", v->opcode->name, NAME(source));
    if (source->swizzle != SHADER_SWIZZLE_IDENTITY && source->swizzle != SELECT_XYZ &&
        !(source->swizzle == SELECT_XYW && coordinates))
        return REFUSE_INSTRUCTION(v, "%s cannot take this selector here", NAME(source));
    return (coordinates ? check_coordinate_source : check_dependent_source)(v, source) &&
           check_write(v, in->destination.mask);
}

static bool check_texkill(struct validator *v)
{
    const struct shader_destination *operand = &v->in->destination;
    if (operand->file == SHADER_FILE_TEMPORARY)
        return check_read(v, operand->file, operand->index, WRITE_XYZ);
    return operand->file == SHADER_FILE_TEXTURE ||
           REFUSE_INSTRUCTION(v, "texkill cannot read %s", NAME(operand));
}

static bool check_texdepth(struct validator *v)
{
    const struct shader_destination *operand = &v->in->destination;
    if (operand->file != SHADER_FILE_TEMPORARY || operand->index != DEPTH_REGISTER ||
        !v->past_marker)
        return REFUSE_INSTRUCTION(v, "texdepth takes r5, after the phase");
    if (!check_read(v, operand->file, operand->index, WRITE_XY))
        return false;
    v->wrote_depth = true;
    return true;
}

static bool check_texture(struct validator *v)
{
    const struct shader_instruction *in = v->in;
    if (v->past_textures)
        return REFUSE_INSTRUCTION(v, "%s comes after arithmetic", v->opcode->name);
    if (in->destination.shift || in->destination.saturate)
        return REFUSE_INSTRUCTION(v, "%s cannot scale or saturate", v->opcode->name);
    if (v->version != PS_1_4)
        return check_stage_instruction(v);
    if (in->opcode == OP_TEXKILL)
        return check_texkill(v);
    return in->opcode == OP_TEXDEPTH ? check_texdepth(v) : check_load(v);
}

/* ---- The whole shader ---- */

static bool check_phase(struct validator *v)
{
    if (v->past_marker)
        return REFUSE_INSTRUCTION(v, "a shader has at most one phase marker");
    memcpy(v->written_in_first_phase, v->written[SHADER_FILE_TEMPORARY], PS_TEMPORARY_COUNT);
    v->past_marker = true;
    v->in_first_phase = v->past_textures = false;
    v->texture_slots = v->arithmetic_slots = 0;
    return true;
}

static bool count_slots(struct validator *v)
{
    bool texture = v->opcode->class == CLASS_TEXTURE;
    /* In 1.0 all but the plain tex come out of the arithmetic's budget too. */
    bool shared = texture && v->version == PS_1_0 && v->in->opcode != OP_TEX;
    v->texture_slots += texture;
    v->arithmetic_slots += v->in->coissue ? 0 : v->opcode->arithmetic_slots + shared;
    if (v->texture_slots > TEXTURE_SLOTS_1_4)
        return REFUSE_INSTRUCTION(v, "more than %d texture slots", TEXTURE_SLOTS_1_4);
    return v->arithmetic_slots <= ARITHMETIC_SLOTS ||
           REFUSE_INSTRUCTION(v, "more than %d instruction slots", ARITHMETIC_SLOTS);
}

static bool check_instruction(struct validator *v)
{
    enum opcode_class class = v->opcode->class;
    if (v->in->coissue && class != CLASS_ARITHMETIC)
        return REFUSE_INSTRUCTION(v, "%s cannot be paired", v->opcode->name);
    if (class == CLASS_DEFINITION)
        return !v->past_definitions || REFUSE_INSTRUCTION(v, "def comes after other instructions");
    if (v->in->opcode == OP_NOP)
        return true;

    v->past_definitions = true;
    if (class == CLASS_MARKER)
        return check_phase(v);
    return count_slots(v) && (class == CLASS_TEXTURE ? check_texture(v) : check_arithmetic(v));
}

bool validate_pixel_shader(const struct shader *shader, struct shader_error *error)
{
    struct validator v = { .error = error, .version = shader_version_bit(shader) };
    for (uint32_t i = 0; i < shader->instruction_count; i++)
        v.in_first_phase |= shader->instructions[i].opcode == OP_PHASE;

    for (uint32_t i = 0; i < shader->instruction_count; i++) {
        v.in = &shader->instructions[i];
        v.opcode = opcode_find(shader, v.in->opcode);
        if (!check_instruction(&v))
            return false;
        v.unpaired = v.opcode->class == CLASS_ARITHMETIC && !v.in->coissue ? v.in : NULL;
    }

    uint32_t end = shader->token_count - 1;
    if (v.matrix_rows)
        return refuse_token(error, end, "the matrix needs its next row in t%u", v.next_stage);
    return v.written[SHADER_FILE_TEMPORARY][0] == WRITE_ALL ||
           refuse_token(error, end, "r0, the result, is not written in full");
}
