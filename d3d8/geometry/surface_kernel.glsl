// The GPU's half of surface_memory.h, and a kernel that gives each row to tessellate_row.

#include "kernel.glsl"

layout(local_size_x = ROWS_PER_GROUP) in;

JOBS(surface_job, surfaces);
JOBS(element, elements);
JOBS(uint, words);

const uint SURFACE_VECTORS = STORAGE_ALIGNMENT / 16;

struct job_memory {
    uint elements, points, point_count, corners, results;
};

element element_at(job_memory memory, uint number)
{
    return elements[memory.elements + number];
}

vec4 control_point(job_memory memory, uint source, uint point)
{
    return uintBitsToFloat(vectors[memory.points + source * memory.point_count + point]);
}

uint corner_at(job_memory memory, uint number)
{
    return words[memory.corners + number];
}

void store_element(job_memory memory, uint word, element e, vec4 value)
{
    uvec4 bits = floatBitsToUint(value);
    if (e.form >= FORM_COLOR)
        bits.x = packUnorm4x8(e.form == FORM_COLOR ? value.bgra : value / 255);
    for (uint i = 0; i < element_words(e); i++, bits = bits.yzwx)
        results[memory.results + word + i] = bits.x;
}

void tessellate_row(surface_job s, job_memory memory, grid_row row);

void main()
{
    surface_job s = surfaces[JOB / SURFACE_VECTORS];
    uint points = JOB + SURFACE_VECTORS + s.element_count;
    job_memory memory = job_memory(JOB + SURFACE_VECTORS, points, s.point_count,
                                   4 * (points + s.register_count * s.point_count), OUTPUT);
    grid_row row = row_at(s, GROUP_NUMBER * ROWS_PER_GROUP + gl_LocalInvocationIndex);
    if (row.patch_number < s.patch_count)
        tessellate_row(s, memory, row);
}
