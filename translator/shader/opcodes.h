/* What each opcode is called, takes and costs, and which versions have it. */
#pragma once
#include "instruction.h"

/* One bit for each version. */
enum shader_versions {
    VS_1_0 = 1 << 0,
    VS_1_1 = 1 << 1,
    PS_1_0 = 1 << 2,
    PS_1_1 = 1 << 3,
    PS_1_2 = 1 << 4,
    PS_1_3 = 1 << 5,
    PS_1_4 = 1 << 6,

    VS_ANY = VS_1_0 | VS_1_1,
    PS_1_2_TO_1_3 = PS_1_2 | PS_1_3,
    PS_BEFORE_1_4 = PS_1_0 | PS_1_1 | PS_1_2_TO_1_3,
    PS_FROM_1_2 = PS_1_2_TO_1_3 | PS_1_4,
    PS_ANY = PS_BEFORE_1_4 | PS_1_4,
};

enum opcode_class {
    CLASS_MARKER,     /* has no operand */
    CLASS_DEFINITION, /* a destination and four floats */
    CLASS_ARITHMETIC,
    CLASS_TEXTURE,
};

struct opcode {
    const char *name;
    uint16_t number;
    uint8_t class; /* enum opcode_class */
    uint8_t source_count;
    uint8_t arithmetic_slots;
    uint8_t versions; /* enum shader_versions */
};

/* 0 for a version that Direct3D 8 lacks. */
uint32_t shader_version_bit(const struct shader *shader);
/* NULL when the shader's version has no such opcode. */
const struct opcode *opcode_find(const struct shader *shader, uint32_t number);

enum { REGISTER_NAME_SIZE = 16 };

struct register_name {
    char text[REGISTER_NAME_SIZE];
};

struct register_name register_name(enum shader_stage stage, uint32_t file, int index);
