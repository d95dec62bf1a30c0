#include "spirv_writer.h"

#include <stdlib.h>
#include <string.h>

enum {
    SPIRV_1_3 = 0x10300,
    PREAMBLE_WORDS = 128, /* all that precedes the decorations */
    OWN_WORDS = 64,       /* what this file adds to a section */
};

static uint32_t *put_words(uint32_t *to, const uint32_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        *to++ = words[i];
    return to;
}

static uint32_t opening_word(SpvOp op, size_t operand_count)
{
    return (uint32_t)(operand_count + 1) << SpvWordCountShift | op;
}

static uint32_t *put_instruction(uint32_t *to, SpvOp op, const uint32_t *operands, size_t count)
{
    *to = opening_word(op, count);
    return put_words(to + 1, operands, count);
}

static uint32_t *section_start(const struct spirv_writer *w, uint32_t section)
{
    return w->memory + PREAMBLE_WORDS + section * w->section_words;
}

void spirv_put(struct spirv_writer *w, enum spirv_section section, SpvOp op,
               const uint32_t *operands, size_t count)
{
    assert(w->ends[section] + count < section_start(w, section + 1));
    w->ends[section] = put_instruction(w->ends[section], op, operands, count);
}

uint32_t spirv_result(struct spirv_writer *w, enum spirv_section section, SpvOp op, uint32_t type,
                      const uint32_t *operands, size_t count)
{
    uint32_t *to = w->ends[section];
    assert(to + count + 2 < section_start(w, section + 1));
    *to++ = opening_word(op, count + (type ? 2 : 1));
    if (type)
        *to++ = type;
    *to++ = w->next_id;
    w->ends[section] = put_words(to, operands, count);
    return w->next_id++;
}

static void declare_types(struct spirv_writer *w)
{
    SPIRV_PUT(w, SECTION_GLOBALS, TypeVoid, ID_VOID);
    SPIRV_PUT(w, SECTION_GLOBALS, TypeFunction, ID_MAIN_TYPE, ID_VOID);
    SPIRV_PUT(w, SECTION_GLOBALS, TypeBool, ID_BOOL);
    SPIRV_PUT(w, SECTION_GLOBALS, TypeVector, ID_BVEC4, ID_BOOL, 4);
    SPIRV_PUT(w, SECTION_GLOBALS, TypeInt, ID_UINT, 32, 0);
    SPIRV_PUT(w, SECTION_GLOBALS, TypeFloat, ID_FLOAT, 32);
    for (uint32_t size = 2; size <= 4; size++) {
        SPIRV_PUT(w, SECTION_GLOBALS, TypeVector, ID_UINT + size - 1, ID_UINT, size);
        SPIRV_PUT(w, SECTION_GLOBALS, TypeVector, ID_FLOAT + size - 1, ID_FLOAT, size);
    }
}

bool spirv_begin(struct spirv_writer *w, enum shader_stage stage, size_t section_words)
{
    *w = (struct spirv_writer){ .stage = stage,
                                .next_id = ID_FIRST_FREE,
                                .section_words = section_words + OWN_WORDS };
    w->memory = malloc((PREAMBLE_WORDS + SECTION_COUNT * w->section_words) * sizeof(uint32_t));
    if (!w->memory)
        return false;
    for (uint32_t section = 0; section < SECTION_COUNT; section++)
        w->ends[section] = section_start(w, section);

    declare_types(w);
    SPIRV_PUT(w, SECTION_CODE, Function, ID_VOID, ID_MAIN, SpvFunctionControlMaskNone,
              ID_MAIN_TYPE);
    spirv_result(w, SECTION_CODE, SpvOpLabel, 0, NULL, 0);
    return true;
}

static uint32_t *put_nonuniform_indexing(uint32_t *to)
{
    uint32_t extension[7];
    memcpy(extension, "SPV_EXT_descriptor_indexing", sizeof extension);
    to = put_instruction(to, SpvOpCapability, SPIRV_WORDS(SpvCapabilityShaderNonUniform));
    to = put_instruction(to, SpvOpCapability,
                         SPIRV_WORDS(SpvCapabilitySampledImageArrayNonUniformIndexing));
    return put_instruction(to, SpvOpExtension, extension, ARRAY_SIZE(extension));
}

static uint32_t *put_preamble(const struct spirv_writer *w, uint32_t *to)
{
    bool pixel = w->stage == SHADER_PIXEL;
    to = put_words(to, SPIRV_WORDS(SpvMagicNumber, SPIRV_1_3, 0, w->next_id, 0));
    to = put_instruction(to, SpvOpCapability, SPIRV_WORDS(SpvCapabilityShader));
    if (w->reads_draw_parameters)
        to = put_instruction(to, SpvOpCapability, SPIRV_WORDS(SpvCapabilityDrawParameters));
    if (w->queries_images)
        to = put_instruction(to, SpvOpCapability, SPIRV_WORDS(SpvCapabilityImageQuery));
    if (w->indexes_nonuniformly)
        to = put_nonuniform_indexing(to);

    uint32_t import[5] = { ID_GLSL };
    memcpy(&import[1], "GLSL.std.450", sizeof "GLSL.std.450");
    to = put_instruction(to, SpvOpExtInstImport, import, ARRAY_SIZE(import));
    to = put_instruction(to, SpvOpMemoryModel,
                         SPIRV_WORDS(SpvAddressingModelLogical, SpvMemoryModelGLSL450));

    uint32_t entry[4] = { pixel ? SpvExecutionModelFragment : SpvExecutionModelVertex, ID_MAIN };
    memcpy(&entry[2], "main", sizeof "main");
    *to++ = opening_word(SpvOpEntryPoint, ARRAY_SIZE(entry) + w->interface_count);
    to = put_words(to, entry, ARRAY_SIZE(entry));
    to = put_words(to, w->interface, w->interface_count);

    if (pixel)
        to = put_instruction(to, SpvOpExecutionMode,
                             SPIRV_WORDS(ID_MAIN, SpvExecutionModeOriginUpperLeft));
    if (w->replaces_depth)
        to = put_instruction(to, SpvOpExecutionMode,
                             SPIRV_WORDS(ID_MAIN, SpvExecutionModeDepthReplacing));
    return to;
}

struct words spirv_finish(struct spirv_writer *w)
{
    spirv_put(w, SECTION_CODE, SpvOpReturn, NULL, 0);
    spirv_put(w, SECTION_CODE, SpvOpFunctionEnd, NULL, 0);

    uint32_t *to = put_preamble(w, w->memory);
    for (uint32_t section = 0; section < SECTION_COUNT; section++) {
        const uint32_t *start = section_start(w, section);
        assert(to <= start);
        to = put_words(to, start, (size_t)(w->ends[section] - start));
    }
    size_t count = (size_t)(to - w->memory);
    uint32_t *fitted = realloc(w->memory, count * sizeof *fitted);
    return (struct words){ fitted ? fitted : w->memory, count };
}

uint32_t spirv_uint(struct spirv_writer *w, uint32_t value)
{
    return SPIRV_GLOBAL(w, Constant, ID_UINT, value);
}

uint32_t spirv_float(struct spirv_writer *w, float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return SPIRV_GLOBAL(w, Constant, ID_FLOAT, bits);
}

uint32_t spirv_vec4(struct spirv_writer *w, const float value[4])
{
    uint32_t ids[4];
    for (uint32_t i = 0; i < 4; i++) {
        bool repeats = i > 0 && memcmp(&value[i], &value[i - 1], sizeof value[i]) == 0;
        ids[i] = repeats ? ids[i - 1] : spirv_float(w, value[i]);
    }
    return spirv_result(w, SECTION_GLOBALS, SpvOpConstantComposite, ID_VEC4, ids, 4);
}

static uint32_t variable(struct spirv_writer *w, SpvStorageClass storage, uint32_t type)
{
    uint32_t pointer = SPIRV_TYPE(w, Pointer, storage, type);
    return SPIRV_GLOBAL(w, Variable, pointer, storage);
}

uint32_t spirv_interface(struct spirv_writer *w, SpvStorageClass storage, uint32_t type,
                         SpvDecoration decoration, uint32_t value)
{
    uint32_t id = variable(w, storage, type);
    SPIRV_DECORATE(w, id, decoration, value);
    assert(w->interface_count < ARRAY_SIZE(w->interface));
    w->interface[w->interface_count++] = id;
    return id;
}

uint32_t spirv_descriptor(struct spirv_writer *w, SpvStorageClass storage, uint32_t type,
                          uint32_t set, uint32_t binding)
{
    uint32_t id = variable(w, storage, type);
    SPIRV_DECORATE(w, id, SpvDecorationDescriptorSet, set);
    SPIRV_DECORATE(w, id, SpvDecorationBinding, binding);
    return id;
}

static uint32_t block_of(struct spirv_writer *w, uint32_t array)
{
    uint32_t block = SPIRV_TYPE(w, Struct, array);
    SPIRV_DECORATE(w, array, SpvDecorationArrayStride, sizeof(struct vec4));
    SPIRV_DECORATE(w, block, SpvDecorationBlock);
    SPIRV_PUT(w, SECTION_DECORATIONS, MemberDecorate, block, 0, SpvDecorationOffset, 0);
    return block;
}

uint32_t spirv_uniform_array(struct spirv_writer *w, uint32_t element, uint32_t length,
                             uint32_t set, uint32_t binding)
{
    uint32_t length_id = spirv_uint(w, length);
    uint32_t block = block_of(w, SPIRV_TYPE(w, Array, element, length_id));
    return spirv_descriptor(w, SpvStorageClassUniform, block, set, binding);
}

uint32_t spirv_storage_array(struct spirv_writer *w, uint32_t element, uint32_t set,
                             uint32_t binding)
{
    uint32_t block = block_of(w, SPIRV_TYPE(w, RuntimeArray, element));
    SPIRV_PUT(w, SECTION_DECORATIONS, MemberDecorate, block, 0, SpvDecorationNonWritable);
    return spirv_descriptor(w, SpvStorageClassStorageBuffer, block, set, binding);
}
