#version 450
#extension GL_GOOGLE_include_directive : require
// The kernel of strip_job.h. One workgroup walks the strip, and interprets the vertex program.

#include "backend/bytecode.h"
#include "branches.glsl"
#include "kernel.glsl"
#include "strip_job.h"

const uint LANES = 128; // the most that Vulkan promises
layout(local_size_x = LANES) in;

uint first_uniform, first_input, lines, vertex;

uvec4 load_code(uint place)
{
    return vectors[JOB + 1 + place];
}

vec4 load_uniform(uint place)
{
    return uintBitsToFloat(vectors[first_uniform + place]);
}

vec4 load_input(uint number)
{
    return uintBitsToFloat(vectors[first_input + number * (lines + 1) + vertex]);
}

#define REGISTER_COUNT VERTEX_REGISTERS
#define AMONG_REGISTERS AMONG_32
#include "machine.glsl"

#define HALF_VIEWPORT registers[COVERAGE_LOCATION].xy
#define PATTERN_PERIOD uint(registers[COVERAGE_LOCATION].w)
#include "screen.glsl"
#include "line_pixels.glsl"

shared vec4 positions[LANES];
shared uint lengths[LANES];

vec4 run_vertex()
{
    next = 1;
    for (fetch(); op != OPERATION_END; fetch())
        write_result(compute());
    return registers[REGISTER_POSITION_OUT];
}

void main()
{
    uvec4 counts = vectors[JOB];
    lines = counts[STRIP_LINES];
    first_uniform = JOB + 1 + counts[STRIP_CODE_VECTORS];
    first_input = first_uniform + counts[STRIP_UNIFORM_VECTORS];
    uint phases = 4 * (first_input + counts[STRIP_INPUTS] * (lines + 1)) + 1;

    // The last lane's vertex only ends a line, and begins the next round's first.
    uint lane = gl_LocalInvocationIndex, carried = 0;
    for (uint first = 0; first < lines; first += LANES - 1) {
        vertex = min(first + lane, lines);
        positions[lane] = run_vertex();
        barrier();
        Line line = measure_line(positions[lane], positions[min(lane + 1, LANES - 1)], false);
        lengths[lane] = uint(line.stop - line.first) % PATTERN_PERIOD;
        barrier();

        uint phase = carried, count = min(lines - first, LANES - 1);
        for (uint i = 0; i < count; i++) {
            phase += i < lane ? lengths[i] : 0;
            carried += lengths[i];
        }
        carried %= PATTERN_PERIOD;
        if (lane < count)
            results[phases + vertex] = phase % PATTERN_PERIOD;
    }
}
