/* What a draw's pipeline must know of its vertices: their format, strides and topology, and so
 * whether they are resident. */
#include "steps.h"

/* From so many triangles up, making a list costs more than a draw that does not merge. */
enum { LARGE_RESIDENT_FAN = 16 };

void vertex_input_build(const struct program *program, const struct vertex_layout *layout,
                        struct gpu_vertex_input *input, struct bindings *bindings)
{
    static const uint8_t formats[VERTEX_TYPE_COUNT] = {
        [VERTEX_FLOAT1] = VK_FORMAT_R32_SFLOAT,
        [VERTEX_FLOAT2] = VK_FORMAT_R32G32_SFLOAT,
        [VERTEX_FLOAT3] = VK_FORMAT_R32G32B32_SFLOAT,
        [VERTEX_FLOAT4] = VK_FORMAT_R32G32B32A32_SFLOAT,
        [VERTEX_COLOR] = VK_FORMAT_B8G8R8A8_UNORM,
        [VERTEX_UBYTE4] = VK_FORMAT_R8G8B8A8_UNORM,
        [VERTEX_SHORT2] = VK_FORMAT_R16G16_UNORM,
        [VERTEX_SHORT4] = VK_FORMAT_R16G16B16A16_UNORM,
    };

    *input = (struct gpu_vertex_input){ .attribute_count = program->input_count };
    for (uint32_t i = 0; i < program->input_count; i++) {
        struct vertex_element element = layout->elements[program->inputs[i]];
        uint32_t binding = 0;
        while (binding < input->binding_count && bindings->streams[binding] != element.stream)
            binding++;
        if (binding == input->binding_count) {
            bindings->streams[input->binding_count++] = element.stream;
            bindings->extents[binding] = 0;
        }
        uint32_t end = element.offset + vertex_type_size(element.type);
        bindings->extents[binding] = MAX(bindings->extents[binding], end);
        input->attributes[i] =
            (struct gpu_attribute){ binding, formats[element.type], element.offset };
    }

    /* The interpreter's spare inputs need something to read, even if the program reads nothing. */
    if (!input->binding_count) {
        bindings->streams[input->binding_count++] = STREAM_COUNT;
        bindings->extents[0] = sizeof(float);
    }
}

void vertex_input_set_stride(struct gpu_vertex_input *input, const struct bindings *bindings,
                             uint32_t binding, uint32_t stride)
{
    input->strides[binding] = stride;
    input->overlapping &= ~(1U << binding);
    if (stride && stride < bindings->extents[binding])
        input->overlapping |= 1U << binding;
}

/* Vulkan wants floats aligned, and promises no longer stride. */
static bool stride_is_usable(uint32_t stride)
{
    return stride % 4 == 0 && stride <= MAX_VERTEX_SIZE;
}

static bool is_large(const struct draw_call *call)
{
    return call->primitive_count >= LARGE_DRAW;
}

bool vertices_keep_fan(const struct renderer *renderer, const struct draw_call *call, bool resident)
{
    return renderer->resources->adapter->features.fans &&
           call->primitive_count >= (resident ? LARGE_RESIDENT_FAN : LARGE_DRAW);
}

static VkPrimitiveTopology choose_topology(const struct renderer *renderer,
                                           const struct draw_call *call, bool all_resident)
{
    bool is_strip = call->type == D3DPT_TRIANGLESTRIP;
    switch (renderer->mode) {
    case VERTEX_MODE_POINTS:
    case VERTEX_MODE_ASSEMBLED_POINTS:
        return VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
    case VERTEX_MODE_ASSEMBLED_LINES:
        return call->type == D3DPT_LINESTRIP ? VK_PRIMITIVE_TOPOLOGY_LINE_STRIP
                                             : VK_PRIMITIVE_TOPOLOGY_LINE_LIST;
    case VERTEX_MODE_ASSEMBLED_TRIANGLES:
        /* A strip's triangles may reach the geometry stage with another corner first. */
        is_strip &= !(renderer->shading->key.vertex.assembly.flags & ASSEMBLY_FLAT);
        break;
    case VERTEX_MODE_QUADS:
        return VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
    default:
        if (call->type == D3DPT_TRIANGLEFAN && vertices_keep_fan(renderer, call, all_resident))
            return VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN;
        break;
    }
    /* A small strip that is copied anyway becomes a list, since only lists merge. */
    return is_strip && (all_resident || is_large(call)) ? VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP
                                                        : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
}

/* An indexed mesh has about half as many vertices as triangles. */
static uint32_t vertex_estimate(const struct draw_call *call)
{
    return call->indices ? call->primitive_count / 2
                         : draw_vertex_count(call->type, call->primitive_count);
}

void vertices_set_stride(struct renderer *renderer, uint32_t binding, uint32_t stride)
{
    if (UNLIKELY(stride != renderer->key.input.strides[binding])) {
        vertex_input_set_stride(&renderer->key.input, &renderer->bindings, binding, stride);
        renderer->stale |= STALE_PIPELINE;
    }
}

void vertices_set_topology(struct renderer *renderer, VkPrimitiveTopology topology)
{
    if (UNLIKELY(topology != renderer->key.output.topology)) {
        renderer->key.output.topology = topology;
        renderer->stale |= STALE_PIPELINE;
    }
}

NOINLINE FLATTEN struct vertex_sources vertices_prepare(struct renderer *renderer,
                                                        const struct draw_call *call)
{
    struct gpu_pipeline_key *key = &renderer->key;
    struct vertex_sources sources = { .all_resident = true };
    for (uint32_t binding = 0; binding < key->input.binding_count; binding++) {
        const struct draw_stream *stream = bound_stream(renderer, call, binding);
        bool as_it_is = renderer->mode != VERTEX_MODE_QUADS && stride_is_usable(stream->stride);
        uint32_t stride = stream->stride;
        bool resident;
        if (LIKELY(as_it_is)) {
            resident =
                stream->buffer && stride &&
                residency_prepare(renderer->gpu, stream->buffer, stride, vertex_estimate(call));
        } else {
            uint32_t extent = renderer->bindings.extents[binding];
            resident = renderer->mode != VERTEX_MODE_QUADS && stream->buffer && extent <= stride &&
                       stride < MAX_VERTEX_SIZE &&
                       residency_prepare_padded(renderer->gpu, stream->buffer, stride);
            stride = resident ? padded_stride(stride) : extent;
        }
        vertices_set_stride(renderer, binding, stride);
        sources.resident |= resident ? 1U << binding : 0;
        sources.all_resident &= resident;
    }

    vertices_set_topology(renderer, choose_topology(renderer, call, sources.all_resident));
    sources.resident_indices = (sources.all_resident || is_large(call)) && call->index_buffer &&
                               !becomes_list(renderer, call) &&
                               residency_prepare(renderer->gpu, call->index_buffer,
                                                 call->index_size, call->primitive_count);
    return sources;
}
