#include "tessellator.h"

#include "assembly.h"
#include "gpu_compute.h"
#include "workspace.h"

static_assert(sizeof(surface_job) == STORAGE_ALIGNMENT && sizeof(element) == sizeof(struct vec4),
              "a kernel finds both by their vector");

uint32_t tessellator_segments(float count, uint32_t most)
{
    return count >= 1 ? (uint32_t)MIN(count, (float)most) : 1;
}

uint32_t tessellator_discrete_registers(const struct state *state,
                                        const struct vertex_layout *layout)
{
    uint32_t discrete = state->vertex_shader->function ? 0 : 1U << REGISTER_INDICES;
    FOR_EACH_BIT(index, layout->registers)
        discrete |= (uint32_t)(layout->elements[index].type == VERTEX_UBYTE4) << index;
    return discrete & layout->registers;
}

/* ---- Describing a job ---- */

void tessellation_add(struct tessellation *job, uint32_t index, enum vertex_type type, element e)
{
    if (type == VERTEX_SHORT2 || type == VERTEX_SHORT4)
        type = type == VERTEX_SHORT2 ? VERTEX_FLOAT2 : VERTEX_FLOAT4;
    e.form = type == VERTEX_COLOR    ? FORM_COLOR
             : type == VERTEX_UBYTE4 ? FORM_BYTES
                                     : vertex_type_components(type);
    vertex_layout_place(&job->layout, index, 0, type, job->shape.vertex_words * sizeof(uint32_t));
    job->shape.vertex_words += element_words(e);
    job->elements[job->shape.element_count++] = e;
}

void tessellation_begin(struct tessellation *job, const struct vertex_layout *layout,
                        uint32_t discrete)
{
    surface_job *shape = &job->shape;
    shape->columns = MAX(shape->segments[0], shape->segments[2]);
    shape->rows = MAX(shape->segments[1], shape->segments[3]);
    if (shape->triangular)
        shape->columns = shape->rows = MAX(shape->columns, shape->rows);

    job->layout.transformed = layout->transformed;
    FOR_EACH_BIT(index, layout->registers)
        tessellation_add(job, index, layout->elements[index].type,
                         (element){ discrete >> index & 1 ? ELEMENT_NEAREST : ELEMENT_BLENDED,
                                    .source = shape->register_count++ });
}

static uint32_t job_bytes(const surface_job *shape)
{
    uint32_t vectors = shape->element_count + shape->register_count * shape->point_count;
    return sizeof *shape + vectors * sizeof(struct vec4) +
           3 * shape->patch_count * sizeof(uint32_t);
}

static void write_job(const struct tessellation *job, surface_job *to)
{
    *to = job->shape;
    memcpy(to + 1, job->elements, job->shape.element_count * sizeof(element));
    job->tessellator->write_points(job->source, (struct vec4 *)(to + 1) + job->shape.element_count);
}

static uint32_t row_count(const surface_job *shape)
{
    return shape->patch_count * (shape->rows + 1);
}

/* ---- Running it ---- */

/* False, and the piece has no copy, if the GPU cannot take it. */
static bool run_on_gpu(struct geometry *geometry, const struct tessellation *job,
                       struct piece *piece)
{
    struct gpu *gpu = geometry->resources->gpu;
    const struct packed_words *kernel = job->tessellator->kernel;
    if (!geometry->gpu_computes || !assembly_passes_triangles(geometry, &job->layout) ||
        !gpu_kernel_is_ready(gpu, kernel, geometry->waits_for_kernels))
        return false;
    struct gpu_buffer *output = gpu_buffer_create(gpu, piece->vertices.size, piece->stride);
    if (!output)
        return false;
    piece->vertices.residency = (struct residency){ output, .element_size = piece->stride };

    gpu_prepare_draw(gpu);
    struct gpu_storage storage = gpu_take_storage(gpu, job_bytes(&job->shape));
    struct gpu_job run = { kernel, divide_up(row_count(&job->shape), ROWS_PER_GROUP), output };
    if (storage.data && gpu_compute(gpu, &run, storage.first)) {
        write_job(job, storage.data);
        return true;
    }
    residency_drop(&piece->vertices);
    return false;
}

static HRESULT draw_from_cpu(struct geometry *geometry, const struct tessellation *job,
                             const struct piece *piece)
{
    uint32_t bytes = job_bytes(&job->shape);
    surface_job *header = malloc(bytes + piece->vertices.size);
    if (!header)
        return GIVE_UP(E_OUTOFMEMORY, "out of memory for a tessellated surface");
    write_job(job, header);
    job_memory memory = { header, (uint32_t *)header + bytes / sizeof(uint32_t) };
    for (uint32_t row = 0; row < row_count(header); row++)
        job->tessellator->make_row(*header, memory, row_at(*header, row));

    struct draw_call call = piece_call(piece);
    call.streams[0].data = (const uint8_t *)memory.words;
    HRESULT hr = assembly_draw_or_pass(geometry, &call);
    free(header);
    return hr;
}

HRESULT tessellation_draw(struct geometry *geometry, const struct tessellation *job)
{
    const surface_job *shape = &job->shape;
    uint32_t stride = shape->vertex_words * sizeof(uint32_t);
    struct piece piece = {
        .layout = job->layout,
        .stride = stride,
        .triangle_count = shape->patch_count * grid_triangle_count(shape),
        .vertices = { { .resources = geometry->resources },
                      .size = shape->patch_count * row_start(*shape, shape->rows + 1) * stride },
        .indices = grid_indices(&geometry->workspace->kept.grids, geometry->resources, shape),
    };
    if (!piece.indices)
        return GIVE_UP(E_OUTOFMEMORY, "out of memory for a tessellated surface");
    HRESULT hr =
        run_on_gpu(geometry, job, &piece) ? piece_draw(geometry, &piece) : GEOMETRY_NEEDS_DATA;
    kept_take(&geometry->workspace->kept, &piece);
    return hr == GEOMETRY_NEEDS_DATA ? draw_from_cpu(geometry, job, &piece) : hr;
}
