/* How the formulas reach a job of surface_job.h, and its vertices. Also read as GLSL. */
#ifndef SURFACE_MEMORY_H
#define SURFACE_MEMORY_H

#include "surface_job.h"

#ifdef VULKAN
#include "surface_kernel.glsl"
#else

#include <string.h>

typedef struct job_memory {
    const surface_job *header;
    uint32_t *words; /* of the vertices */
} job_memory;

static inline element element_at(job_memory memory, uint32_t number)
{
    return ((const element *)(memory.header + 1))[number];
}

static inline const struct vec4 *points_of(const surface_job *header, uint32_t source)
{
    return (const struct vec4 *)(header + 1) + header->element_count + source * header->point_count;
}

static inline vector control_point(job_memory memory, uint32_t source, uint32_t point)
{
    return vec4_load(points_of(memory.header, source)[point]);
}

static inline uint32_t corner_at(job_memory memory, uint32_t number)
{
    return ((const uint32_t *)points_of(memory.header, memory.header->register_count))[number];
}

static inline void store_element(job_memory memory, uint32_t word, element e, vector value)
{
    struct vec4 floats = vec4_of(value);
    if (e.form >= FORM_COLOR)
        memory.words[word] = e.form == FORM_COLOR ? vec4_to_color(floats) : vec4_to_bytes(floats);
    else
        for (uint32_t i = 0; i < e.form; i++)
            memcpy(&memory.words[word + i], &vec4_components(&floats)[i], sizeof(float));
}

#endif
#endif
