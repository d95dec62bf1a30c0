/* The words of one SPIR-V module, in sections that can be written in any order.
 *
 * Ownership: spirv_finish ends every spirv_begin that succeeded.
 * Limits:    the caller states the most that it will write, so that writing cannot fail. */
#pragma once
#include "program.h"

#include <spirv/unified1/GLSL.std.450.h>
#include <spirv/unified1/spirv.h>

/* What every module declares. */
enum spirv_id {
    ID_GLSL = 1,
    ID_MAIN,
    ID_VOID,
    ID_MAIN_TYPE,
    ID_BOOL,
    ID_BVEC4,
    ID_UINT,
    ID_UVEC2,
    ID_UVEC3,
    ID_UVEC4,
    ID_FLOAT,
    ID_VEC2,
    ID_VEC3,
    ID_VEC4,
    ID_FIRST_FREE
};

enum spirv_section { SECTION_DECORATIONS, SECTION_GLOBALS, SECTION_CODE, SECTION_COUNT };

struct spirv_writer {
    enum shader_stage stage;
    bool queries_images, reads_draw_parameters, replaces_depth, indexes_nonuniformly;
    uint32_t next_id;
    uint32_t *memory, *ends[SECTION_COUNT];
    size_t section_words;
    uint32_t interface[MAX_VERTEX_INPUTS + OUTPUT_COUNT + BUILTIN_COUNT + MAX_CARRIED_VECTORS];
    uint32_t interface_count;
};

/* Opens the function "main". False when memory runs out. */
bool spirv_begin(struct spirv_writer *w, enum shader_stage stage, size_t section_words);
/* Closes it, and joins the sections. */
struct words spirv_finish(struct spirv_writer *w);

#define SPIRV_WORDS(...) \
    (const uint32_t[]){ __VA_ARGS__ }, sizeof((uint32_t[]){ __VA_ARGS__ }) / sizeof(uint32_t)

/* An instruction without a result. */
#define SPIRV_PUT(w, section, op, ...) spirv_put(w, section, SpvOp##op, SPIRV_WORDS(__VA_ARGS__))
#define SPIRV_DECORATE(w, ...) SPIRV_PUT(w, SECTION_DECORATIONS, Decorate, __VA_ARGS__)
/* These yield the new result's id. Their operands must not write: C leaves the order open. */
#define SPIRV_TYPE(w, op, ...) \
    spirv_result(w, SECTION_GLOBALS, SpvOpType##op, 0, SPIRV_WORDS(__VA_ARGS__))
#define SPIRV_GLOBAL(w, op, type, ...) \
    spirv_result(w, SECTION_GLOBALS, SpvOp##op, type, SPIRV_WORDS(__VA_ARGS__))
#define SPIRV_OP(w, op, type, ...) \
    spirv_result(w, SECTION_CODE, SpvOp##op, type, SPIRV_WORDS(__VA_ARGS__))
#define SPIRV_GLSL(w, name, type, ...) \
    SPIRV_OP(w, ExtInst, type, ID_GLSL, GLSLstd450##name, __VA_ARGS__)

void spirv_put(struct spirv_writer *w, enum spirv_section section, SpvOp op,
               const uint32_t *operands, size_t count);
/* `type` is 0 for an instruction that has none. */
uint32_t spirv_result(struct spirv_writer *w, enum spirv_section section, SpvOp op, uint32_t type,
                      const uint32_t *operands, size_t count);

uint32_t spirv_uint(struct spirv_writer *w, uint32_t value);
uint32_t spirv_float(struct spirv_writer *w, float value);
uint32_t spirv_vec4(struct spirv_writer *w, const float value[4]);

/* An input or output of the stage, with a Location or BuiltIn decoration of the given value. */
uint32_t spirv_interface(struct spirv_writer *w, SpvStorageClass storage, uint32_t type,
                         SpvDecoration decoration, uint32_t value);
uint32_t spirv_descriptor(struct spirv_writer *w, SpvStorageClass storage, uint32_t type,
                          uint32_t set, uint32_t binding);
/* A uniform buffer that holds one array of 16-byte elements. */
uint32_t spirv_uniform_array(struct spirv_writer *w, uint32_t element, uint32_t length,
                             uint32_t set, uint32_t binding);
/* The same as a storage buffer of any length, which is only read. */
uint32_t spirv_storage_array(struct spirv_writer *w, uint32_t element, uint32_t set,
                             uint32_t binding);
