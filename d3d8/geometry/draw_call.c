#include "draw_call.h"

#include "log.h"

uint32_t draw_vertex_count(D3DPRIMITIVETYPE type, uint32_t primitive_count)
{
    static const struct {
        uint8_t each, extra;
    } vertices[] = {
        [D3DPT_POINTLIST] = { 1, 0 },     [D3DPT_LINELIST] = { 2, 0 },
        [D3DPT_LINESTRIP] = { 1, 1 },     [D3DPT_TRIANGLELIST] = { 3, 0 },
        [D3DPT_TRIANGLESTRIP] = { 1, 2 }, [D3DPT_TRIANGLEFAN] = { 1, 2 },
    };
    return primitive_count * vertices[type].each + vertices[type].extra;
}

bool draw_call_bind_layout(const struct state *state, struct draw_call *call)
{
    if (UNLIKELY(!state->vertex_shader))
        return REFUSE(false, "no FVF or vertex shader is set");
    call->layout = &state->vertex_shader->layout;
    return true;
}

bool draw_call_bind(const struct state *state, struct draw_call *call)
{
    if (!draw_call_bind_layout(state, call))
        return false;
    FOR_EACH_BIT(number, call->layout->streams) {
        struct buffer *buffer = state->streams[number].buffer;
        call->streams[number] = LIKELY(buffer)
                                    ? (struct draw_stream){ buffer->data, buffer->size,
                                                            state->streams[number].stride, buffer }
                                    : (struct draw_stream){ 0 };
    }
    return true;
}
