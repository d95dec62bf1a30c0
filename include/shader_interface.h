/* Where shaders find their data: the contract between translator/ and vk/. Also read as GLSL. */
#ifndef SHADER_INTERFACE_H
#define SHADER_INTERFACE_H

#define STAGE_COUNT 8
#define MAX_VERTEX_INPUTS 16 /* at locations from 0 up, all read as vec4 */

/* What the interpreter passes between its stages: 16 varyings, and the built-ins, which count. */
#define INTERPRETER_COMPONENTS 72

/* Specialisation constants have ids below this. By the first, the interpreter keeps its registers
 * out of memory; assembly_key.h has those of the geometry stage. */
#define PROGRAM_CONSTANTS 4
#define CONSTANT_BRANCHES_TO_REGISTERS 0

/* Binding 0: a uniform buffer of vec4 that holds the blocks of many draws. A draw's block starts
 * at its number times the block's length, so that new constants cost no Vulkan call. The number is
 * gl_BaseInstance + gl_DrawID where the GPU has multi-draws, and else gl_InstanceIndex. */
#define SET_VERTEX_UNIFORMS 0
#define VERTEX_WINDOW_VECTORS 4096

/* Uniform buffers of uvec4 that few draws need. */
#define SET_TABLES 1
#define BINDING_PALETTE 0 /* 256 words: red in the low byte, alpha in the high one */
#define BINDING_VERTEX_CODE 1
#define BINDING_PIXEL_CODE 2
#define TABLE_COUNT 3
#define PALETTE_VECTORS 64
#define CODE_VECTORS 1024
/* And a storage buffer over all of their memory, for what has no fixed length. */
#define BINDING_STORAGE 3
#define STORAGE_ALIGNMENT 64

/* Binding 0: a uniform buffer of vec4. */
#define SET_PIXEL_UNIFORMS 2
#define PIXEL_UNIFORM_VECTORS 128

/* Specialised shaders: binding N is the combined image sampler of stage N.
 * The interpreter: four arrays of STAGE_COUNT, the samplers and an image of each kind. */
#define SET_TEXTURES 3
#define BINDING_SAMPLERS 0
#define TEXTURE_KIND_2D 1 /* each kind is also its array's binding */
#define TEXTURE_KIND_CUBE 2
#define TEXTURE_KIND_VOLUME 3

/* Or else binding 0 is the catalogue: combined image samplers of every kind, of which each draw's
 * block names the entries that it samples. So other textures cost no Vulkan call either. */
#define CATALOGUE_ENTRIES 16384
#define ENTRIES_PER_VECTOR 4

/* With the catalogue, a block ends in vectors that the vertex stage passes on as flat varyings: the
 * pixel program's uniforms if they are few, and then each stage's entry, as a float. */
#define FIRST_CARRIED_LOCATION 16
#define MAX_CARRIED_UNIFORMS 4
#define MAX_CARRIED_VECTORS (MAX_CARRIED_UNIFORMS + STAGE_COUNT / ENTRIES_PER_VECTOR)

/* Kernels have two sets, each of one storage buffer: see kernel.glsl. */
#define SET_JOBS 0
#define SET_RESULTS 1
#define MAX_DISPATCHED_GROUPS 1024

#endif
