/* The interpreter's own modules. */
#include "interpreter.frag.h"
#include "interpreter.vert.h"
#include "interpreter_depth.frag.h"
#include "interpreter_indexing.frag.h"
#include "interpreter_indexing_depth.frag.h"
#include "interpreter_quick.frag.h"
#include "interpreter_quick.vert.h"
#include "program.h"

const struct packed_words *interpreter_spirv(enum shader_stage stage, uint32_t form)
{
    static const struct packed_words *const pixel[] = {
        [0] = &interpreter_frag,
        [INTERPRETER_WRITES_DEPTH] = &interpreter_depth_frag,
        [INTERPRETER_INDEXES] = &interpreter_indexing_frag,
        [INTERPRETER_INDEXES | INTERPRETER_WRITES_DEPTH] = &interpreter_indexing_depth_frag,
    };
    if (form & INTERPRETER_QUICK)
        return stage == SHADER_VERTEX ? &interpreter_quick_vert : &interpreter_quick_frag;
    return stage == SHADER_VERTEX ? &interpreter_vert : pixel[form];
}
