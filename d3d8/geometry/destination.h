/* What ProcessVertices writes where, and whether the destination's FVF allows it. */
#pragma once
#include "state/state.h"
#include "program.h"

/* Missing from MinGW's d3d8types.h. */
#ifndef D3DPV_DONOTCOPYDATA
#define D3DPV_DONOTCOPYDATA 1
#endif

/* One set of texture coordinates that is written. */
struct coordinate_route {
    bool copied; /* `source` is a register of the input, and otherwise a port */
    uint8_t source;
    uint8_t size; /* in floats */
    uint16_t offset;
};

struct destination {
    struct vertex_layout layout;
    uint32_t stride;
    uint32_t ports; /* those of the vertex stage that are stored */
    struct coordinate_route coordinates[STAGE_COUNT];
    uint32_t coordinate_count;
};

/* For the current vertex shader, whose stage writes the ports in `written`. Logs a refusal. */
HRESULT destination_plan(const struct state *state, uint32_t written, DWORD fvf, DWORD flags,
                         struct destination *destination);
