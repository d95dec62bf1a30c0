#include "opcodes.h"

#include <stdio.h>

/* Microsoft's validator counts cmp and dp4 as one slot, though period hardware needed two. */
/* clang-format off */
static const struct opcode opcodes[] = {
    /* name           number           class         sources slots versions */
    { "nop",          OP_NOP,          CLASS_MARKER,     0,  0, VS_ANY | PS_ANY },
    { "mov",          OP_MOV,          CLASS_ARITHMETIC, 1,  1, VS_ANY | PS_ANY },
    { "add",          OP_ADD,          CLASS_ARITHMETIC, 2,  1, VS_ANY | PS_ANY },
    { "sub",          OP_SUB,          CLASS_ARITHMETIC, 2,  1, VS_ANY | PS_ANY },
    { "mad",          OP_MAD,          CLASS_ARITHMETIC, 3,  1, VS_ANY | PS_ANY },
    { "mul",          OP_MUL,          CLASS_ARITHMETIC, 2,  1, VS_ANY | PS_ANY },
    { "dp3",          OP_DP3,          CLASS_ARITHMETIC, 2,  1, VS_ANY | PS_ANY },
    { "dp4",          OP_DP4,          CLASS_ARITHMETIC, 2,  1, VS_ANY | PS_FROM_1_2 },
    { "def",          OP_DEF,          CLASS_DEFINITION, 0,  0, VS_ANY | PS_ANY },

    { "rcp",          OP_RCP,          CLASS_ARITHMETIC, 1,  1, VS_ANY },
    { "rsq",          OP_RSQ,          CLASS_ARITHMETIC, 1,  1, VS_ANY },
    { "min",          OP_MIN,          CLASS_ARITHMETIC, 2,  1, VS_ANY },
    { "max",          OP_MAX,          CLASS_ARITHMETIC, 2,  1, VS_ANY },
    { "slt",          OP_SLT,          CLASS_ARITHMETIC, 2,  1, VS_ANY },
    { "sge",          OP_SGE,          CLASS_ARITHMETIC, 2,  1, VS_ANY },
    { "exp",          OP_EXP,          CLASS_ARITHMETIC, 1, 10, VS_ANY },
    { "log",          OP_LOG,          CLASS_ARITHMETIC, 1, 10, VS_ANY },
    { "expp",         OP_EXPP,         CLASS_ARITHMETIC, 1,  1, VS_ANY },
    { "logp",         OP_LOGP,         CLASS_ARITHMETIC, 1,  1, VS_ANY },
    { "lit",          OP_LIT,          CLASS_ARITHMETIC, 1,  1, VS_ANY },
    { "dst",          OP_DST,          CLASS_ARITHMETIC, 2,  1, VS_ANY },
    { "frc",          OP_FRC,          CLASS_ARITHMETIC, 1,  3, VS_ANY },
    { "m4x4",         OP_M4X4,         CLASS_ARITHMETIC, 2,  4, VS_ANY },
    { "m4x3",         OP_M4X3,         CLASS_ARITHMETIC, 2,  3, VS_ANY },
    { "m3x4",         OP_M3X4,         CLASS_ARITHMETIC, 2,  4, VS_ANY },
    { "m3x3",         OP_M3X3,         CLASS_ARITHMETIC, 2,  3, VS_ANY },
    { "m3x2",         OP_M3X2,         CLASS_ARITHMETIC, 2,  2, VS_ANY },

    { "lrp",          OP_LRP,          CLASS_ARITHMETIC, 3,  1, PS_ANY },
    { "cnd",          OP_CND,          CLASS_ARITHMETIC, 3,  1, PS_ANY },
    { "cmp",          OP_CMP,          CLASS_ARITHMETIC, 3,  1, PS_FROM_1_2 },
    { "texkill",      OP_TEXKILL,      CLASS_TEXTURE,    0,  0, PS_ANY },

    { "texcoord",     OP_TEXCOORD,     CLASS_TEXTURE,    0,  0, PS_BEFORE_1_4 },
    { "tex",          OP_TEX,          CLASS_TEXTURE,    0,  0, PS_BEFORE_1_4 },
    { "texbem",       OP_TEXBEM,       CLASS_TEXTURE,    1,  0, PS_BEFORE_1_4 },
    { "texbeml",      OP_TEXBEML,      CLASS_TEXTURE,    1,  1, PS_BEFORE_1_4 },
    { "texreg2ar",    OP_TEXREG2AR,    CLASS_TEXTURE,    1,  0, PS_BEFORE_1_4 },
    { "texreg2gb",    OP_TEXREG2GB,    CLASS_TEXTURE,    1,  0, PS_BEFORE_1_4 },
    { "texm3x2pad",   OP_TEXM3X2PAD,   CLASS_TEXTURE,    1,  0, PS_BEFORE_1_4 },
    { "texm3x2tex",   OP_TEXM3X2TEX,   CLASS_TEXTURE,    1,  0, PS_BEFORE_1_4 },
    { "texm3x3pad",   OP_TEXM3X3PAD,   CLASS_TEXTURE,    1,  0, PS_BEFORE_1_4 },
    { "texm3x3tex",   OP_TEXM3X3TEX,   CLASS_TEXTURE,    1,  0, PS_BEFORE_1_4 },
    { "texm3x3spec",  OP_TEXM3X3SPEC,  CLASS_TEXTURE,    2,  0, PS_BEFORE_1_4 },
    { "texm3x3vspec", OP_TEXM3X3VSPEC, CLASS_TEXTURE,    1,  0, PS_BEFORE_1_4 },
    { "texreg2rgb",   OP_TEXREG2RGB,   CLASS_TEXTURE,    1,  0, PS_1_2_TO_1_3 },
    { "texdp3tex",    OP_TEXDP3TEX,    CLASS_TEXTURE,    1,  0, PS_1_2_TO_1_3 },
    { "texdp3",       OP_TEXDP3,       CLASS_TEXTURE,    1,  0, PS_1_2_TO_1_3 },
    { "texm3x3",      OP_TEXM3X3,      CLASS_TEXTURE,    1,  0, PS_1_2_TO_1_3 },
    { "texm3x2depth", OP_TEXM3X2DEPTH, CLASS_TEXTURE,    1,  0, PS_1_3 },

    { "texcrd",       OP_TEXCOORD,     CLASS_TEXTURE,    1,  0, PS_1_4 },
    { "texld",        OP_TEX,          CLASS_TEXTURE,    1,  0, PS_1_4 },
    { "texdepth",     OP_TEXDEPTH,     CLASS_TEXTURE,    0,  0, PS_1_4 },
    { "bem",          OP_BEM,          CLASS_ARITHMETIC, 2,  2, PS_1_4 },
    { "phase",        OP_PHASE,        CLASS_MARKER,     0,  0, PS_1_4 },
};
/* clang-format on */

uint32_t shader_version_bit(const struct shader *shader)
{
    uint32_t minor = shader->version - 0x0100;
    if (shader->stage == SHADER_VERTEX)
        return minor <= 1 ? VS_1_0 << minor : 0;
    return minor <= 4 ? PS_1_0 << minor : 0;
}

const struct opcode *opcode_find(const struct shader *shader, uint32_t number)
{
    uint32_t version = shader_version_bit(shader);
    for (size_t i = 0; i < ARRAY_SIZE(opcodes); i++)
        if (opcodes[i].number == number && opcodes[i].versions & version)
            return &opcodes[i];
    return NULL;
}

struct register_name register_name(enum shader_stage stage, uint32_t file, int index)
{
    static const char *const prefixes[] = { "r", "v", "c", "a", "o", "oD", "oT" };
    static const char *const raster_outputs[] = { "oPos", "oFog", "oPts" };

    struct register_name name;
    if (file == SHADER_FILE_RASTER_OUTPUT && index >= 0 && index < RASTER_OUTPUT_COUNT)
        snprintf(name.text, sizeof name.text, "%s", raster_outputs[index]);
    else if (file == SHADER_FILE_TEXTURE && stage == SHADER_PIXEL)
        snprintf(name.text, sizeof name.text, "t%d", index);
    else
        snprintf(name.text, sizeof name.text, "%s%d",
                 file < SHADER_FILE_COUNT ? prefixes[file] : "?", index);
    return name;
}
