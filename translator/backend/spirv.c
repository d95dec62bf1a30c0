/* A program as a SPIR-V module. Every value is a vec4; drivers drop unread components. */
#include "spirv_writer.h"

#include "ir/ir.h"

#include <stdlib.h>

/* Upper bounds on what goes into any one section. */
enum { WORDS_PER_INSTRUCTION = 96, INTERFACE_WORDS = 2048 };

enum constant { ZERO, ONE, TINY, HUGE, MINUS_HUGE, EXP2_LOW, EXP2_HIGH, CONSTANT_COUNT };

/* All but the first three are ids, and 0 until declared. */
struct emitter {
    struct spirv_writer w;
    const struct program *program;
    struct linkage linkage;
    uint32_t *results; /* of each instruction */
    uint32_t constants[CONSTANT_COUNT];
    uint32_t uint_zero;
    uint32_t uniforms, uniform_pointer, block_start;
    uint32_t palette, palette_pointer;
    uint32_t storage, storage_pointer, item; /* the first vector of the one in hand */
    uint32_t carried[MAX_CARRIED_VECTORS];
    uint32_t textures[STAGE_COUNT]; /* a pointer to each stage's */
    uint32_t catalogues[TEXTURE_KIND_VOLUME + 1];
    uint32_t image_types[TEXTURE_KIND_VOLUME + 1], sampled_types[TEXTURE_KIND_VOLUME + 1];
};

static uint32_t constant(struct emitter *e, enum constant name)
{
    static const float values[CONSTANT_COUNT] = {
        [ZERO] = 0,
        [ONE] = 1,
        [TINY] = IR_TINY,
        [HUGE] = IR_HUGE,
        [MINUS_HUGE] = -IR_HUGE,
        [EXP2_LOW] = IR_EXP2_LOW,
        [EXP2_HIGH] = IR_EXP2_HIGH,
    };
    float value = values[name];
    if (!e->constants[name])
        e->constants[name] = spirv_vec4(&e->w, (float[4]){ value, value, value, value });
    return e->constants[name];
}

/* The value as a vec4 in which at least the components in `mask` are right. */
static uint32_t read_value(struct emitter *e, struct ir_value value, uint32_t mask)
{
    bool in_place = true;
    FOR_EACH_BIT(i, mask)
        in_place &= ir_component(value, i) == i;

    uint32_t id = e->results[value.id];
    if (!in_place)
        id = SPIRV_OP(&e->w, VectorShuffle, ID_VEC4, id, id, ir_component(value, 0),
                      ir_component(value, 1), ir_component(value, 2), ir_component(value, 3));
    return value.negate ? SPIRV_OP(&e->w, FNegate, ID_VEC4, id) : id;
}

static uint32_t first_component(struct emitter *e, uint32_t vector)
{
    return SPIRV_OP(&e->w, CompositeExtract, ID_FLOAT, vector, 0);
}

static uint32_t first_components(struct emitter *e, uint32_t vector, uint32_t count)
{
    if (count == 2)
        return SPIRV_OP(&e->w, VectorShuffle, ID_VEC2, vector, vector, 0, 1);
    return SPIRV_OP(&e->w, VectorShuffle, ID_VEC3, vector, vector, 0, 1, 2);
}

/* ---- Inputs and uniforms ---- */

static uint32_t load_builtin(struct emitter *e, SpvBuiltIn builtin, uint32_t type)
{
    uint32_t input =
        spirv_interface(&e->w, SpvStorageClassInput, type, SpvDecorationBuiltIn, builtin);
    return SPIRV_OP(&e->w, Load, type, input);
}

static uint32_t emit_builtin(struct emitter *e, enum ir_builtin builtin)
{
    if (builtin == BUILTIN_PIXEL_POSITION)
        return load_builtin(e, SpvBuiltInFragCoord, ID_VEC4);
    if (builtin == BUILTIN_POINT_COORD) {
        uint32_t at = load_builtin(e, SpvBuiltInPointCoord, ID_VEC2);
        uint32_t rest = spirv_vec4(&e->w, (float[4]){ 0, 0, 0, 1 });
        return SPIRV_OP(&e->w, VectorShuffle, ID_VEC4, rest, at, 4, 5, 2, 3);
    }
    uint32_t index = load_builtin(e, SpvBuiltInVertexIndex, ID_UINT);
    uint32_t three = spirv_uint(&e->w, 3);
    uint32_t low_bits = SPIRV_OP(&e->w, BitwiseAnd, ID_UINT, index, three);
    uint32_t corner = SPIRV_OP(&e->w, ConvertUToF, ID_FLOAT, low_bits);
    return SPIRV_OP(&e->w, CompositeConstruct, ID_VEC4, corner, corner, corner, corner);
}

static uint32_t declare_location(struct emitter *e, SpvStorageClass storage, uint32_t location)
{
    uint32_t id = spirv_interface(&e->w, storage, ID_VEC4, SpvDecorationLocation, location);
    bool varying = (storage == SpvStorageClassOutput) == (e->program->stage == SHADER_VERTEX);
    if (varying && location >= VARYING_FLAT_DIFFUSE)
        SPIRV_DECORATE(&e->w, id, SpvDecorationFlat);
    if (varying && e->program->centroid_varyings >> location & 1)
        SPIRV_DECORATE(&e->w, id, SpvDecorationCentroid);
    return id;
}

static uint32_t emit_input(struct emitter *e, uint32_t index)
{
    uint32_t input =
        declare_location(e, SpvStorageClassInput, ir_input_location(e->program, index));
    return SPIRV_OP(&e->w, Load, ID_VEC4, input);
}

static uint32_t block_number(struct emitter *e)
{
    if (e->linkage.blocks == BLOCK_BY_INSTANCE)
        return load_builtin(e, SpvBuiltInInstanceIndex, ID_UINT);
    e->w.reads_draw_parameters = true;
    uint32_t first = load_builtin(e, SpvBuiltInBaseInstance, ID_UINT);
    uint32_t draw = load_builtin(e, SpvBuiltInDrawIndex, ID_UINT);
    return SPIRV_OP(&e->w, IAdd, ID_UINT, first, draw);
}

static uint32_t carried_count(const struct emitter *e)
{
    return e->linkage.carried_uniforms + e->linkage.carried_entries;
}

static void declare_uniforms(struct emitter *e)
{
    struct spirv_writer *w = &e->w;
    e->uniform_pointer = SPIRV_TYPE(w, Pointer, SpvStorageClassUniform, ID_VEC4);
    if (e->program->stage == SHADER_PIXEL) {
        e->uniforms = spirv_uniform_array(w, ID_VEC4, PIXEL_UNIFORM_VECTORS, SET_PIXEL_UNIFORMS, 0);
        return;
    }
    e->uniforms = spirv_uniform_array(w, ID_VEC4, VERTEX_WINDOW_VECTORS, SET_VERTEX_UNIFORMS, 0);
    uint32_t block = block_number(e);
    uint32_t length = spirv_uint(w, e->program->uniform_vectors + carried_count(e));
    e->block_start = SPIRV_OP(w, IMul, ID_UINT, block, length);
}

static uint32_t load_uniform(struct emitter *e, uint32_t place)
{
    struct spirv_writer *w = &e->w;
    if (e->block_start)
        place = SPIRV_OP(w, IAdd, ID_UINT, e->block_start, place);
    uint32_t pointer =
        SPIRV_OP(w, AccessChain, e->uniform_pointer, e->uniforms, e->uint_zero, place);
    return SPIRV_OP(w, Load, ID_VEC4, pointer);
}

/* From the end of the block to the pixels. */
static void emit_carried(struct emitter *e)
{
    for (uint32_t i = 0; i < carried_count(e); i++) {
        if (e->program->stage == SHADER_PIXEL) {
            uint32_t input = declare_location(e, SpvStorageClassInput, FIRST_CARRIED_LOCATION + i);
            e->carried[i] = SPIRV_OP(&e->w, Load, ID_VEC4, input);
        } else {
            uint32_t output =
                declare_location(e, SpvStorageClassOutput, FIRST_CARRIED_LOCATION + i);
            uint32_t value = load_uniform(e, spirv_uint(&e->w, e->program->uniform_vectors + i));
            SPIRV_PUT(&e->w, SECTION_CODE, Store, output, value);
        }
    }
}

static bool uniforms_are_carried(const struct emitter *e)
{
    return e->program->stage == SHADER_PIXEL && e->linkage.carried_uniforms;
}

/* The index is clamped as a float, so that neither the conversion nor the load leaves its range. */
static uint32_t emit_indexed(struct emitter *e, const struct ir_instruction *in, uint32_t index)
{
    struct spirv_writer *w = &e->w;
    uint32_t zero = constant(e, ZERO);
    float last = (float)(in->count - 1);
    uint32_t limit = spirv_vec4(w, (float[4]){ last, last, last, last });
    uint32_t first = spirv_uint(w, in->index);

    uint32_t spread = SPIRV_OP(w, VectorShuffle, ID_VEC4, index, index, 0, 0, 0, 0);
    uint32_t whole = SPIRV_GLSL(w, Floor, ID_VEC4, spread);
    uint32_t held = SPIRV_GLSL(w, NClamp, ID_VEC4, whole, zero, limit);
    uint32_t inside = SPIRV_OP(w, FOrdEqual, ID_BVEC4, whole, held);
    uint32_t scalar = first_component(e, held);
    uint32_t offset = SPIRV_OP(w, ConvertFToU, ID_UINT, scalar);
    uint32_t value = load_uniform(e, SPIRV_OP(w, IAdd, ID_UINT, first, offset));
    return SPIRV_OP(w, Select, ID_VEC4, inside, value, zero);
}

static uint32_t emit_item(struct emitter *e, uint32_t vector)
{
    uint32_t offset = spirv_uint(&e->w, vector);
    uint32_t place = SPIRV_OP(&e->w, IAdd, ID_UINT, e->item, offset);
    uint32_t pointer =
        SPIRV_OP(&e->w, AccessChain, e->storage_pointer, e->storage, e->uint_zero, place);
    return SPIRV_OP(&e->w, Load, ID_VEC4, pointer);
}

/* ---- Arithmetic ---- */

static uint32_t rounded(struct emitter *e, const struct ir_instruction *in, uint32_t result)
{
    if (in->exact)
        SPIRV_DECORATE(&e->w, result, SpvDecorationNoContraction);
    return result;
}

/* OpDot leaves the order of the sum open, so it serves only where the position is not at stake. */
static uint32_t emit_dot(struct emitter *e, const struct ir_instruction *in, uint32_t x, uint32_t y)
{
    struct spirv_writer *w = &e->w;
    uint32_t size = in->op == IR_DOT3 ? 3 : 4;
    uint32_t sum;
    if (in->exact) {
        uint32_t products = rounded(e, in, SPIRV_OP(w, FMul, ID_VEC4, x, y));
        sum = first_component(e, products);
        for (uint32_t i = 1; i < size; i++) {
            uint32_t term = SPIRV_OP(w, CompositeExtract, ID_FLOAT, products, i);
            sum = rounded(e, in, SPIRV_OP(w, FAdd, ID_FLOAT, sum, term));
        }
    } else {
        uint32_t left = size == 3 ? first_components(e, x, 3) : x;
        uint32_t right = size == 3 ? first_components(e, y, 3) : y;
        sum = SPIRV_OP(w, Dot, ID_FLOAT, left, right);
    }
    return SPIRV_OP(w, CompositeConstruct, ID_VEC4, sum, sum, sum, sum);
}

/* The functions with a pole at 0, which is never given to them. */
static uint32_t emit_with_pole(struct emitter *e, const struct ir_instruction *in, uint32_t x)
{
    struct spirv_writer *w = &e->w;
    uint32_t one = constant(e, ONE);
    uint32_t tiny = constant(e, TINY);
    uint32_t pole = constant(e, in->op == IR_LOG2 ? MINUS_HUGE : HUGE);

    uint32_t size = SPIRV_GLSL(w, FAbs, ID_VEC4, x);
    uint32_t regular = SPIRV_OP(w, FOrdGreaterThanEqual, ID_BVEC4, size, tiny);
    uint32_t safe = SPIRV_OP(w, Select, ID_VEC4, regular, in->op == IR_RCP ? x : size, one);
    uint32_t value = in->op == IR_RCP   ? rounded(e, in, SPIRV_OP(w, FDiv, ID_VEC4, one, safe))
                     : in->op == IR_RSQ ? SPIRV_GLSL(w, InverseSqrt, ID_VEC4, safe)
                                        : SPIRV_GLSL(w, Log2, ID_VEC4, safe);
    return SPIRV_OP(w, Select, ID_VEC4, regular, value, pole);
}

static uint32_t emit_clamp(struct emitter *e, uint32_t x, enum constant low, enum constant high)
{
    uint32_t low_id = constant(e, low);
    uint32_t high_id = constant(e, high);
    return SPIRV_GLSL(&e->w, NClamp, ID_VEC4, x, low_id, high_id);
}

static uint32_t emit_less(struct emitter *e, uint32_t x, uint32_t y)
{
    uint32_t one = constant(e, ONE);
    uint32_t zero = constant(e, ZERO);
    uint32_t less = SPIRV_OP(&e->w, FOrdLessThan, ID_BVEC4, x, y);
    return SPIRV_OP(&e->w, Select, ID_VEC4, less, one, zero);
}

static uint32_t emit_select(struct emitter *e, uint32_t test, uint32_t x, uint32_t y)
{
    uint32_t zero = constant(e, ZERO);
    uint32_t holds = SPIRV_OP(&e->w, FOrdGreaterThanEqual, ID_BVEC4, test, zero);
    return SPIRV_OP(&e->w, Select, ID_VEC4, holds, x, y);
}

/* One shuffle serves for the swizzles of both sides too. */
static uint32_t emit_merge(struct emitter *e, const struct ir_instruction *in)
{
    uint32_t operands[6];
    for (uint32_t side = 0; side < 2; side++)
        operands[side] = read_value(e, in->sources[side], 0);
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t side = in->index >> i & 1;
        operands[2 + i] = 4 * side + ir_component(in->sources[side], i);
    }
    return spirv_result(&e->w, SECTION_CODE, SpvOpVectorShuffle, ID_VEC4, operands, 6);
}

/* ---- Textures ---- */

/* One wave of pixels may serve several draws of a multi-draw. */
static uint32_t nonuniform(struct emitter *e, uint32_t id)
{
    e->w.indexes_nonuniformly = true;
    SPIRV_DECORATE(&e->w, id, SpvDecorationNonUniform);
    return id;
}

static uint32_t catalogue_entry(struct emitter *e, uint32_t stage, uint32_t kind)
{
    struct spirv_writer *w = &e->w;
    if (!e->catalogues[kind]) {
        uint32_t length = spirv_uint(w, CATALOGUE_ENTRIES);
        uint32_t array = SPIRV_TYPE(w, Array, e->sampled_types[kind], length);
        e->catalogues[kind] =
            spirv_descriptor(w, SpvStorageClassUniformConstant, array, SET_TEXTURES, 0);
    }
    uint32_t vector = e->carried[e->linkage.carried_uniforms + stage / ENTRIES_PER_VECTOR];
    uint32_t number = SPIRV_OP(w, CompositeExtract, ID_FLOAT, vector, stage % ENTRIES_PER_VECTOR);
    uint32_t index = nonuniform(e, SPIRV_OP(w, ConvertFToU, ID_UINT, number));
    uint32_t pointer =
        SPIRV_TYPE(w, Pointer, SpvStorageClassUniformConstant, e->sampled_types[kind]);
    return nonuniform(e, SPIRV_OP(w, AccessChain, pointer, e->catalogues[kind], index));
}

static void declare_texture(struct emitter *e, uint32_t stage, uint32_t kind)
{
    static const SpvDim dimensions[] = { [TEXTURE_KIND_2D] = SpvDim2D,
                                         [TEXTURE_KIND_CUBE] = SpvDimCube,
                                         [TEXTURE_KIND_VOLUME] = SpvDim3D };
    struct spirv_writer *w = &e->w;
    if (!e->image_types[kind]) {
        e->image_types[kind] = SPIRV_TYPE(w, Image, ID_FLOAT, dimensions[kind], /* depth */ 0,
                                          /* arrayed */ 0, /* multisampled */ 0, /* sampled */ 1,
                                          SpvImageFormatUnknown);
        e->sampled_types[kind] = SPIRV_TYPE(w, SampledImage, e->image_types[kind]);
    }
    e->textures[stage] = e->linkage.carried_entries
                             ? catalogue_entry(e, stage, kind)
                             : spirv_descriptor(w, SpvStorageClassUniformConstant,
                                                e->sampled_types[kind], SET_TEXTURES, stage);
}

/* For a value that stands for a texture. */
static uint32_t texture_value(struct emitter *e, uint32_t id)
{
    return e->linkage.carried_entries ? nonuniform(e, id) : id;
}

static uint32_t emit_texture_size(struct emitter *e, uint32_t kind, uint32_t texture,
                                  uint32_t level)
{
    struct spirv_writer *w = &e->w;
    bool volume = kind == TEXTURE_KIND_VOLUME;
    uint32_t zero = spirv_float(w, 0);
    uint32_t one = spirv_uint(w, 1);
    uint32_t image = texture_value(e, SPIRV_OP(w, Image, e->image_types[kind], texture));

    uint32_t levels = SPIRV_OP(w, ImageQueryLevels, ID_UINT, image);
    uint32_t last = SPIRV_OP(w, ISub, ID_UINT, levels, one);
    uint32_t limit = SPIRV_OP(w, ConvertUToF, ID_FLOAT, last);
    uint32_t held = SPIRV_GLSL(w, NClamp, ID_FLOAT, level, zero, limit);
    uint32_t number = SPIRV_OP(w, ConvertFToU, ID_UINT, held);

    uint32_t size = SPIRV_OP(w, ImageQuerySizeLod, volume ? ID_UVEC3 : ID_UVEC2, image, number);
    uint32_t all = volume ? SPIRV_OP(w, CompositeConstruct, ID_UVEC4, size, levels)
                          : SPIRV_OP(w, CompositeConstruct, ID_UVEC4, size, one, levels);
    return SPIRV_OP(w, ConvertUToF, ID_VEC4, all);
}

static uint32_t emit_texture_read(struct emitter *e, const struct ir_instruction *in, uint32_t x,
                                  uint32_t y)
{
    struct spirv_writer *w = &e->w;
    uint32_t kind = e->program->texture_kinds[in->index];
    uint32_t texture =
        texture_value(e, SPIRV_OP(w, Load, e->sampled_types[kind], e->textures[in->index]));
    w->queries_images |= in->op >= IR_QUERY_LEVEL;
    if (in->op == IR_TEXTURE_SIZE)
        return emit_texture_size(e, kind, texture, first_component(e, x));

    uint32_t at = first_components(e, x, kind == TEXTURE_KIND_2D ? 2 : 3);
    if (in->op == IR_SAMPLE)
        return SPIRV_OP(w, ImageSampleImplicitLod, ID_VEC4, texture, at);
    if (in->op == IR_SAMPLE_LEVEL) {
        uint32_t level = first_component(e, y);
        return SPIRV_OP(w, ImageSampleExplicitLod, ID_VEC4, texture, at, SpvImageOperandsLodMask,
                        level);
    }
    uint32_t levels = SPIRV_OP(w, ImageQueryLod, ID_VEC2, texture, at);
    return SPIRV_OP(w, CompositeConstruct, ID_VEC4, levels, levels);
}

static void declare_palette(struct emitter *e)
{
    e->palette = spirv_uniform_array(&e->w, ID_UVEC4, PALETTE_VECTORS, SET_TABLES, BINDING_PALETTE);
    e->palette_pointer = SPIRV_TYPE(&e->w, Pointer, SpvStorageClassUniform, ID_UINT);
}

static uint32_t emit_palette(struct emitter *e, uint32_t index)
{
    struct spirv_writer *w = &e->w;
    uint32_t scale = spirv_float(w, 255);
    uint32_t half = spirv_float(w, 0.5F);
    uint32_t four = spirv_uint(w, 4);

    uint32_t fraction = first_component(e, emit_clamp(e, index, ZERO, ONE));
    uint32_t number = SPIRV_GLSL(w, Fma, ID_FLOAT, fraction, scale, half);
    uint32_t entry = SPIRV_OP(w, ConvertFToU, ID_UINT, number);
    uint32_t vector = SPIRV_OP(w, UDiv, ID_UINT, entry, four);
    uint32_t component = SPIRV_OP(w, UMod, ID_UINT, entry, four);
    uint32_t pointer =
        SPIRV_OP(w, AccessChain, e->palette_pointer, e->palette, e->uint_zero, vector, component);
    uint32_t word = SPIRV_OP(w, Load, ID_UINT, pointer);
    return SPIRV_GLSL(w, UnpackUnorm4x8, ID_VEC4, word);
}

/* ---- The program ---- */

static uint32_t emit_operation(struct emitter *e, const struct ir_instruction *in, uint32_t x,
                               uint32_t y, uint32_t z)
{
    struct spirv_writer *w = &e->w;
    switch ((enum ir_op)in->op) {
    case IR_LITERAL:
        return spirv_vec4(w, in->literal);
    case IR_UNIFORM:
        return uniforms_are_carried(e) ? e->carried[in->index]
                                       : load_uniform(e, spirv_uint(w, in->index));
    case IR_INPUT:
        return emit_input(e, in->index);
    case IR_BUILTIN:
        return emit_builtin(e, in->index);
    case IR_INDEXED:
        return emit_indexed(e, in, x);
    case IR_ITEM:
        return emit_item(e, in->index);
    case IR_MERGE:
        return emit_merge(e, in);
    case IR_ADD:
        return rounded(e, in, SPIRV_OP(w, FAdd, ID_VEC4, x, y));
    case IR_MUL:
        return rounded(e, in, SPIRV_OP(w, FMul, ID_VEC4, x, y));
    case IR_MAD:
        x = rounded(e, in, SPIRV_OP(w, FMul, ID_VEC4, x, y));
        return rounded(e, in, SPIRV_OP(w, FAdd, ID_VEC4, x, z));
    case IR_MIN:
        return SPIRV_GLSL(w, NMin, ID_VEC4, x, y);
    case IR_MAX:
        return SPIRV_GLSL(w, NMax, ID_VEC4, x, y);
    case IR_DOT3:
    case IR_DOT4:
        return emit_dot(e, in, x, y);
    case IR_ABS:
        return SPIRV_GLSL(w, FAbs, ID_VEC4, x);
    case IR_FLOOR:
        return SPIRV_GLSL(w, Floor, ID_VEC4, x);
    case IR_SATURATE:
        return emit_clamp(e, x, ZERO, ONE);
    case IR_RCP:
    case IR_RSQ:
    case IR_LOG2:
        return emit_with_pole(e, in, x);
    case IR_EXP2:
        x = emit_clamp(e, x, EXP2_LOW, EXP2_HIGH);
        return SPIRV_GLSL(w, Exp2, ID_VEC4, x);
    case IR_LESS:
        return emit_less(e, x, y);
    case IR_SELECT:
        return emit_select(e, x, y, z);
    case IR_SLOPE_X:
        return SPIRV_OP(w, DPdx, ID_VEC4, x);
    case IR_SLOPE_Y:
        return SPIRV_OP(w, DPdy, ID_VEC4, x);
    case IR_PALETTE:
        return emit_palette(e, x);
    default:
        return emit_texture_read(e, in, x, y);
    }
}

static uint32_t emit_instruction(struct emitter *e, const struct ir_instruction *in)
{
    uint32_t sources[3] = { 0 };
    for (uint32_t i = 0; in->op != IR_MERGE && i < ir_source_count(in->op); i++)
        sources[i] =
            read_value(e, in->sources[i], ir_source_mask(in, i, e->program->texture_kinds));
    return emit_operation(e, in, sources[0], sources[1], sources[2]);
}

/* Whether it is made from an item, and so must wait for the loop. */
static bool is_in_loop(const struct emitter *e, const struct ir_instruction *in)
{
    for (uint32_t i = 0; i < ir_source_count(in->op); i++)
        if (!e->results[in->sources[i].id])
            return true;
    return in->op == IR_ITEM;
}

/* Emits what was left out ahead of the first sum, and every sum. A sum's result is its value at the
 * head of the loop, and the next id its value at the foot. */
static void emit_loop(struct emitter *e, uint32_t first_sum)
{
    struct spirv_writer *w = &e->w;
    const struct ir_instruction *list = e->program->code->instructions;
    e->storage = spirv_storage_array(w, ID_VEC4, SET_TABLES, BINDING_STORAGE);
    e->storage_pointer = SPIRV_TYPE(w, Pointer, SpvStorageClassStorageBuffer, ID_VEC4);
    uint32_t zero = constant(e, ZERO), length = spirv_uint(w, list[first_sum].index);
    uint32_t floats = read_value(e, list[first_sum].sources[1], IR_XY);
    uint32_t range = SPIRV_OP(w, ConvertFToU, ID_UVEC2, first_components(e, floats, 2));
    uint32_t first = SPIRV_OP(w, CompositeExtract, ID_UINT, range, 0);
    uint32_t count = SPIRV_OP(w, CompositeExtract, ID_UINT, range, 1);
    uint32_t end = SPIRV_OP(w, IAdd, ID_UINT, first, SPIRV_OP(w, IMul, ID_UINT, count, length));

    uint32_t ahead = w->next_id++, head = w->next_id++, body = w->next_id++, done = w->next_id++;
    uint32_t next_item = w->next_id++, sums_end = first_sum;
    SPIRV_PUT(w, SECTION_CODE, Branch, ahead);
    SPIRV_PUT(w, SECTION_CODE, Label, ahead);
    SPIRV_PUT(w, SECTION_CODE, Branch, head);
    SPIRV_PUT(w, SECTION_CODE, Label, head);
    e->item = SPIRV_OP(w, Phi, ID_UINT, first, ahead, next_item, body);
    for (; sums_end < e->program->code->count && list[sums_end].op == IR_SUM; sums_end++) {
        e->results[sums_end] = SPIRV_OP(w, Phi, ID_VEC4, zero, ahead, w->next_id + 1, body);
        w->next_id++;
    }
    uint32_t more = SPIRV_OP(w, ULessThan, ID_BOOL, e->item, end);
    SPIRV_PUT(w, SECTION_CODE, LoopMerge, done, body, SpvLoopControlMaskNone);
    SPIRV_PUT(w, SECTION_CODE, BranchConditional, more, body, done);

    SPIRV_PUT(w, SECTION_CODE, Label, body);
    for (uint32_t id = 0; id < first_sum; id++)
        if (!e->results[id])
            e->results[id] = emit_instruction(e, &list[id]);
    for (uint32_t id = first_sum; id < sums_end; id++) {
        uint32_t term = read_value(e, list[id].sources[0], list[id].live);
        SPIRV_PUT(w, SECTION_CODE, FAdd, ID_VEC4, e->results[id] + 1, e->results[id], term);
    }
    SPIRV_PUT(w, SECTION_CODE, IAdd, ID_UINT, next_item, e->item, length);
    SPIRV_PUT(w, SECTION_CODE, Branch, head);
    SPIRV_PUT(w, SECTION_CODE, Label, done);
}

static void emit_kill(struct emitter *e, uint32_t test)
{
    struct spirv_writer *w = &e->w;
    uint32_t zero = spirv_float(w, 0);
    uint32_t negative = SPIRV_OP(w, FOrdLessThan, ID_BOOL, test, zero);
    uint32_t dropped = w->next_id++;
    uint32_t kept = w->next_id++;
    SPIRV_PUT(w, SECTION_CODE, SelectionMerge, kept, SpvSelectionControlMaskNone);
    SPIRV_PUT(w, SECTION_CODE, BranchConditional, negative, dropped, kept);
    SPIRV_PUT(w, SECTION_CODE, Label, dropped);
    spirv_put(w, SECTION_CODE, SpvOpKill, NULL, 0);
    SPIRV_PUT(w, SECTION_CODE, Label, kept);
}

static void emit_sample_mask(struct emitter *e, uint32_t number)
{
    struct spirv_writer *w = &e->w;
    uint32_t length = spirv_uint(w, 1);
    uint32_t array = SPIRV_TYPE(w, Array, ID_UINT, length);
    uint32_t output = spirv_interface(w, SpvStorageClassOutput, array, SpvDecorationBuiltIn,
                                      SpvBuiltInSampleMask);
    uint32_t word = SPIRV_OP(w, ConvertFToU, ID_UINT, number);
    uint32_t mask = SPIRV_OP(w, CompositeConstruct, array, word);
    SPIRV_PUT(w, SECTION_CODE, Store, output, mask);
}

static uint32_t declare_output(struct emitter *e, enum ir_port port)
{
    struct spirv_writer *w = &e->w;
    if (port < VARYING_COUNT || port == OUTPUT_COLOR)
        return declare_location(e, SpvStorageClassOutput, port == OUTPUT_COLOR ? 0 : port);
    if (port != OUTPUT_POSITION)
        return spirv_interface(w, SpvStorageClassOutput, ID_FLOAT, SpvDecorationBuiltIn,
                               port == OUTPUT_DEPTH ? SpvBuiltInFragDepth : SpvBuiltInPointSize);

    uint32_t position = spirv_interface(w, SpvStorageClassOutput, ID_VEC4, SpvDecorationBuiltIn,
                                        SpvBuiltInPosition);
    SPIRV_DECORATE(w, position, SpvDecorationInvariant);
    return position;
}

static void emit_output(struct emitter *e, enum ir_port port)
{
    uint32_t mask = ir_output_mask(port);
    uint32_t value = read_value(e, e->program->code->outputs[port], mask);
    if (mask == IR_X)
        value = first_component(e, value);
    if (port == OUTPUT_KILL) {
        emit_kill(e, value);
    } else if (port == OUTPUT_SAMPLE_MASK) {
        emit_sample_mask(e, value);
    } else {
        uint32_t output = declare_output(e, port);
        SPIRV_PUT(&e->w, SECTION_CODE, Store, output, value);
    }
}

static void emit_program(struct emitter *e)
{
    const struct program *program = e->program;
    e->w.replaces_depth = program->writes_depth;
    e->uint_zero = spirv_uint(&e->w, 0);
    if (program->stage == SHADER_VERTEX ? program->uniform_vectors || carried_count(e)
                                        : program->uniform_vectors && !uniforms_are_carried(e))
        declare_uniforms(e);
    emit_carried(e);
    if (program->reads_palette)
        declare_palette(e);
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        if (program->texture_kinds[stage])
            declare_texture(e, stage, program->texture_kinds[stage]);

    for (uint32_t id = 0; id < program->code->count; id++) {
        const struct ir_instruction *in = &program->code->instructions[id];
        if (in->op == IR_SUM && !e->results[id])
            emit_loop(e, id);
        else if (in->op != IR_SUM && !is_in_loop(e, in))
            e->results[id] = emit_instruction(e, in);
    }
    FOR_EACH_BIT(port, program->outputs)
        emit_output(e, port);
}

struct words program_to_spirv(const struct program *program, struct linkage linkage)
{
    uint32_t count = program->code->count;
    uint32_t *results = calloc(count, sizeof *results);
    struct emitter e = { .program = program, .linkage = linkage, .results = results };
    struct words module = { 0 };
    if (results &&
        spirv_begin(&e.w, program->stage, INTERFACE_WORDS + count * WORDS_PER_INSTRUCTION)) {
        emit_program(&e);
        module = spirv_finish(&e.w);
    }
    free(results);
    return module;
}
