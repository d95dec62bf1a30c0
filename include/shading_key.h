/* Everything that changes a draw's code, in canonical form, and its lowering to the IR.
 *
 * Keys are hashed and compared as bytes: no padding, pointers, floats or bit-fields, and what is
 * unused is zero. They are also stored in the pipeline cache, which every later release must
 * read: a new field goes at the end of its structure, and zero keeps the old meaning. */
#pragma once
#include "assembly_key.h"
#include "program.h"

/* ---- Vertices ---- */

/* What the vertex program is given, and has to make of it. */
enum vertex_mode {
    VERTEX_MODE_TRIANGLES,
    VERTEX_MODE_POINTS,    /* Vulkan points: writes a size; sprites use the point coordinate */
    VERTEX_MODE_QUADS,     /* each point four times; the vertex index modulo 4 is the corner:
                              top left, top right, bottom left, bottom right */
    VERTEX_MODE_EVALUATED, /* runs on the CPU, and stops at Direct3D's clip space */
    VERTEX_MODE_FINISHED,  /* triangles made from the outputs of VERTEX_MODE_EVALUATED: register 0
                              is the position, and register 1 + N is varying N */
    /* Primitives of one, two and three corners, for the geometry stage to make triangles of. */
    VERTEX_MODE_ASSEMBLED_POINTS,
    VERTEX_MODE_ASSEMBLED_LINES,
    VERTEX_MODE_ASSEMBLED_TRIANGLES,
    VERTEX_MODE_COUNT
};

/* 0 in the modes without a geometry stage. */
static inline uint32_t assembled_corners(enum vertex_mode mode)
{
    return mode < VERTEX_MODE_ASSEMBLED_POINTS ? 0 : 1 + mode - VERTEX_MODE_ASSEMBLED_POINTS;
}

/* What becomes of primitives that Vulkan's rasteriser would not draw as Direct3D's does. */
struct assembly_key {
    uint8_t fill;  /* FILL_* */
    uint8_t flags; /* ASSEMBLY_* */
    uint8_t unused[2];
    uint32_t wrap_axes; /* four bits for each stage, whose coordinates wrap round a cylinder */
};

/* What a program has to do to a register that the GPU has fetched. */
enum input_kind {
    INPUT_ABSENT,
    INPUT_FLOAT,
    INPUT_COLOR,
    INPUT_UBYTE4,
    INPUT_SHORT2,
    INPUT_SHORT4
};

/* Where the lights are. */
enum lighting { LIGHTING_OFF, LIGHTING_UNIFORM, LIGHTING_STORED };

enum light_kind { LIGHT_POINT, LIGHT_SPOT, LIGHT_DIRECTIONAL, LIGHT_KIND_COUNT };

/* In the order of D3DMATERIAL8. */
enum material_color {
    MATERIAL_DIFFUSE,
    MATERIAL_AMBIENT,
    MATERIAL_SPECULAR,
    MATERIAL_EMISSIVE,
    MATERIAL_COLOR_COUNT
};

/* Numbered as D3DMCS_*. */
enum material_source { FROM_MATERIAL, FROM_VERTEX_DIFFUSE, FROM_VERTEX_SPECULAR };

/* The formulas are numbered as D3DFOG_*. */
enum fog_mode { FOG_NONE, FOG_EXP, FOG_EXP2, FOG_LINEAR, FOG_FROM_VERTEX };

/* Sources below the first of these are the vertex's own sets. */
enum coordinate_source { GENERATE_NORMAL = STAGE_COUNT, GENERATE_POSITION, GENERATE_REFLECTION };

struct coordinate_key {
    uint8_t source;      /* enum coordinate_source */
    uint8_t input_size;  /* components that enter the stage's matrix; 0: it is bypassed */
    uint8_t output_size; /* components that leave it, or that bypass it to be projected */
};

/* Arrays that a program indexes are cut to what the game has set, in steps of this many. */
enum { INDEXED_WORLD_STEP = 16, INDEXED_CONSTANT_STEP = 32 };

struct vertex_key {
    uint64_t shader_hash;                  /* 0: fixed function */
    uint8_t inputs[VERTEX_REGISTER_COUNT]; /* enum input_kind */
    uint8_t mode;                          /* enum vertex_mode */
    uint8_t transformed;
    uint8_t z_bias;
    uint8_t point_scale, point_sprite;
    uint8_t indexed_steps; /* of constants or world matrices; 0: nothing is indexed */

    /* Fixed function only. */
    uint8_t blend_matrices; /* 0: no blending */
    uint8_t tween;
    uint8_t normalize, local_viewer;
    uint8_t lighting; /* enum lighting */
    uint8_t specular;
    uint8_t lights[LIGHT_KIND_COUNT];               /* how many of each are uniforms */
    uint8_t material_sources[MATERIAL_COLOR_COUNT]; /* enum material_source */
    uint8_t fog_mode, range_fog;                    /* FOG_NONE: the specular alpha */
    uint8_t coordinate_stages;                      /* bit N: coordinates[N] is in use */
    struct coordinate_key coordinates[STAGE_COUNT];
    uint8_t projected_stages; /* bit N: the last component of coordinates[N] is copied to w */

    struct assembly_key assembly; /* in the assembled modes */
};

/* ---- Pixels ---- */

enum { MAX_PIXEL_SHADER_VALUE = 8 };

/* Numbered as D3DTOP_*. */
enum combine_op {
    COMBINE_KEEP, /* passes CURRENT on */
    COMBINE_SELECT_ARG1 = 2,
    COMBINE_SELECT_ARG2,
    COMBINE_MODULATE,
    COMBINE_MODULATE_2X,
    COMBINE_MODULATE_4X,
    COMBINE_ADD,
    COMBINE_ADD_SIGNED,
    COMBINE_ADD_SIGNED_2X,
    COMBINE_SUBTRACT,
    COMBINE_ADD_SMOOTH,
    COMBINE_BLEND_DIFFUSE_ALPHA,
    COMBINE_BLEND_TEXTURE_ALPHA,
    COMBINE_BLEND_FACTOR_ALPHA,
    COMBINE_BLEND_TEXTURE_ALPHA_PREMULTIPLIED,
    COMBINE_BLEND_CURRENT_ALPHA,
    COMBINE_PREMODULATE,
    COMBINE_MODULATE_ALPHA_ADD_COLOR,
    COMBINE_MODULATE_COLOR_ADD_ALPHA,
    COMBINE_MODULATE_INVERSE_ALPHA_ADD_COLOR,
    COMBINE_MODULATE_INVERSE_COLOR_ADD_ALPHA,
    COMBINE_BUMP,
    COMBINE_BUMP_LUMINANCE,
    COMBINE_DOT3,
    COMBINE_MULTIPLY_ADD,
    COMBINE_LERP,
    COMBINE_OP_COUNT
};

/* Numbered as D3DTA_*: one source, and any of the two modifiers. */
enum combine_argument {
    ARGUMENT_DIFFUSE,
    ARGUMENT_CURRENT,
    ARGUMENT_TEXTURE,
    ARGUMENT_FACTOR,
    ARGUMENT_SPECULAR,
    ARGUMENT_TEMPORARY,
    ARGUMENT_SOURCE_COUNT,
    ARGUMENT_SOURCE_MASK = 0xf,
    ARGUMENT_COMPLEMENT = 0x10,
    ARGUMENT_ALPHA_REPLICATE = 0x20,
};

struct combiner_key {
    uint8_t op;           /* enum combine_op */
    uint8_t arguments[3]; /* enum combine_argument: ARG0, ARG1 and ARG2 */
};

/* What a texel means. The program itself filters all but the first kind. */
enum texel_kind { TEXEL_COLOR, TEXEL_INDEX, TEXEL_INDEX_ALPHA, TEXEL_SHADOW };

enum filter_bits {
    FILTER_MAG_LINEAR = 1,
    FILTER_MIN_LINEAR = 2,
    FILTER_MIPMAPS = 4,
    FILTER_MIP_LINEAR = 8,
    FILTER_WITHIN_FACE = 16, /* a cube, whose sampler would filter across its edges */
    FILTER_ALL = 31
};

struct sampler_key {
    uint8_t kind;    /* TEXTURE_KIND_*; 0: no texture is sampled */
    uint8_t divisor; /* the component that divides the others; 0: none */
    uint8_t texels;  /* enum texel_kind */
    uint8_t border_axes, mirror_once_axes;
    uint8_t filters; /* enum filter_bits; only where the program has a part in filtering */
};

struct stage_key {
    struct combiner_key color, alpha;
    uint8_t writes_temporary;
    struct sampler_key sampler;
};

/* Numbered as D3DCMP_*, but for the one that needs no code. */
enum alpha_test {
    ALPHA_ALWAYS,
    ALPHA_NEVER,
    ALPHA_LESS,
    ALPHA_EQUAL,
    ALPHA_LESS_EQUAL,
    ALPHA_GREATER,
    ALPHA_NOT_EQUAL,
    ALPHA_GREATER_EQUAL,
    ALPHA_TEST_COUNT
};

enum pixel_feature {
    PIXEL_ADD_SPECULAR = 1 << 0,
    PIXEL_FLAT_COLORS = 1 << 1,
    PIXEL_W_BUFFER = 1 << 2,
    PIXEL_DITHER = 1 << 3,
    PIXEL_COVERAGE = 1 << 4,    /* kills by VARYING_COVERAGE */
    PIXEL_POINT_COORD = 1 << 5, /* every coordinate set is the Vulkan point's own */

    /* The player's enhancements. Some shape the vertex program too. */
    PIXEL_SCALED_ART = 1 << 6,    /* flat triangles in a target that is finer than the game's */
    PIXEL_RECTANGLES = 1 << 7,    /* every corner moves to the edge of the pixels that it covers */
    PIXEL_CENTROID = 1 << 8,      /* colours are taken within the covered part of a pixel */
    PIXEL_WIDENED = 1 << 9,       /* x goes through UNIFORM_WIDENING */
    PIXEL_LIGHTING = 1 << 10,     /* the vertex key's lights are evaluated here */
    PIXEL_SMOOTH_ALPHA = 1 << 11, /* an ordered alpha test decides how many samples are covered */
    PIXEL_TINT_SCENE = 1 << 12,
    PIXEL_TINT_INTERFACE = 1 << 13,

    PIXEL_SAMPLES_TARGET = 1 << 14, /* on a GPU with the catalogue, which lists no targets */
    PIXEL_ALL_FEATURES = (1 << 15) - 1
};

/* PIXEL_SCALED_ART and PIXEL_LIGHTING each take the varying that these user planes need. */
enum { PLANES_IN_SPARE_VARYING = 0x30 };

struct pixel_key {
    uint64_t shader_hash; /* 0: the stage cascade */
    uint32_t features;    /* enum pixel_feature */
    uint8_t stage_count;  /* of the cascade */
    uint8_t fog_mode;     /* enum fog_mode */
    uint8_t alpha_test;   /* enum alpha_test */
    uint8_t clip_planes;  /* bit N: user plane N */
    struct stage_key stages[STAGE_COUNT];
};

/* ---- Both ---- */

struct shading_key {
    struct vertex_key vertex;
    struct pixel_key pixel;
};

/* Each right-hand side is the sum of the members, so that padding fails the build. */
static_assert(sizeof(struct vertex_key) == 8 + 17 + 6 + 16 + 8 * 3 + 1 + 8,
              "vertex_key has padding");
static_assert(sizeof(struct pixel_key) == 8 + 4 + 4 + 8 * 15, "pixel_key has padding");

/* Masks of the stages whose texture, and whose coordinates, a pixel shader reads. */
struct stage_use {
    uint32_t textures, coordinates;
};

struct stage_use pixel_shader_stage_use(const struct shader *shader);

/* Makes programs[SHADER_VERTEX] and programs[SHADER_PIXEL], which fit each other, from the key and
 * the shaders whose hashes it holds (NULL where it holds none). False, with both NULL, when memory
 * runs out or the key is none that this release makes. */
bool shading_lower(const struct shading_key *key, const struct shader *const shaders[2],
                   struct program *programs[2]);

/* For an assembled key: as much of its vertex program as the kernel of strip_job.h needs. */
struct program *shading_lower_position(const struct shading_key *key,
                                       const struct shader *const shaders[2]);
const struct packed_words *strip_kernel_spirv(void);

/* The SPIR-V of the geometry stage; NULL unless the key is assembled. */
const struct packed_words *geometry_stage_spirv(const struct vertex_key *key);
/* What specialises it. `varyings` are those that the pixel program reads. */
void geometry_stage_constants(const struct vertex_key *key, uint32_t varyings,
                              uint32_t constants[PROGRAM_CONSTANTS]);
