#include "passes.h"

#include "changes.frag.h"
#include "core/copy.h"
#include "detail.frag.h"
#include "edge_blend.frag.h"
#include "edge_weights.frag.h"
#include "edges.frag.h"
#include "gamma.frag.h"
#include "sharpen.frag.h"

enum {
    PASS_SCALES = 1,   /* its result has the destination's size */
    PASS_ANALYSES = 2, /* its result is no picture, but something for the next pass to go by */
    PASS_COMPARES = 4, /* its first table is the layer's image, and it leaves some pixels alone */
};

static const struct pass_kind {
    const struct packed_words *shader; /* NULL: draw/ has it */
    VkFormat format;                   /* of its result, unless it comes last */
    uint32_t flags;
} kinds[GPU_PASS_KINDS] = {
    [GPU_PASS_GAMMA] = { &gamma_frag, PICTURE_FORMAT, 0 },
    [GPU_PASS_AVERAGE] = { NULL, PICTURE_FORMAT, PASS_SCALES },
    [GPU_PASS_DETAIL] = { &detail_frag, PICTURE_FORMAT, PASS_SCALES },
    [GPU_PASS_EDGES] = { &edges_frag, VK_FORMAT_R8G8_UNORM, PASS_ANALYSES },
    [GPU_PASS_EDGE_WEIGHTS] = { &edge_weights_frag, PICTURE_FORMAT, PASS_ANALYSES },
    [GPU_PASS_EDGE_BLEND] = { &edge_blend_frag, PICTURE_FORMAT, 0 },
    [GPU_PASS_SHARPEN] = { &sharpen_frag, PICTURE_FORMAT, 0 },
    [GPU_PASS_CHANGES] = { &changes_frag, PICTURE_FORMAT, PASS_COMPARES },
};

/* The inputs of shaders/quad.glsl. */
enum { INPUT_PREVIOUS, INPUT_PICTURE, INPUT_TABLES };

static struct gpu_program *find_program(struct passes *passes, enum gpu_pass_kind kind)
{
    if (kind == GPU_PASS_AVERAGE)
        return passes->quads->average;
    if (!passes->programs[kind])
        passes->programs[kind] = quad_program_create(passes->quads, kinds[kind].shader);
    return passes->programs[kind];
}

void passes_expect(struct passes *passes, enum gpu_pass_kind kind)
{
    quad_expect(passes->quads, find_program(passes, kind), kinds[kind].format, false);
}

struct gpu_region layer_region(const struct gpu_layer *layer)
{
    const RECT *source = &layer->source;
    return (struct gpu_region){ layer->image, .x = source->left, .y = source->top,
                                .width = source->right - source->left,
                                .height = source->bottom - source->top };
}

static void load_pass(struct passes *passes, const struct gpu_layer *layer,
                      const struct gpu_pass *pass, struct quad *quad)
{
    quad->program = find_program(passes, pass->kind);
    quad->leaves_gaps = kinds[pass->kind].flags & PASS_COMPARES;
    memcpy(&quad->inputs[INPUT_TABLES], pass->tables, sizeof pass->tables);
    if (kinds[pass->kind].flags & PASS_COMPARES)
        quad->inputs[INPUT_TABLES] = layer->image;
    memcpy(quad->parameters, pass->parameters, sizeof pass->parameters);
}

static bool same_size(RECT a, RECT b)
{
    return a.right - a.left == b.right - b.left && a.bottom - a.top == b.bottom - b.top;
}

/* Draws to a scratch image, and makes that the quad's input. Until one scales, results keep the
 * size of the whole image, so that one coordinate serves for every input. */
static VkResult run_early_pass(struct passes *passes, const struct pass_kind *kind,
                               struct gpu_image *target, const RECT *destination, struct quad *quad)
{
    VkExtent3D size = image_extent(quad->inputs[INPUT_PREVIOUS], 0);
    quad->destination = quad->source;
    if (kind->flags & PASS_SCALES) {
        size.width = (uint32_t)destination->right - (uint32_t)destination->left;
        size.height = (uint32_t)destination->bottom - (uint32_t)destination->top;
        quad->destination = (RECT){ 0, 0, (LONG)size.width, (LONG)size.height };
    }
    struct gpu_image *busy[] = { quad->inputs[INPUT_PREVIOUS], quad->inputs[INPUT_PICTURE],
                                 target };
    struct gpu_image *result =
        scratch_take(&passes->scratch, kind->format, size, busy, ARRAY_SIZE(busy));
    if (!result)
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    VK_TRY(quad_draw(passes->quads, result, quad));
    quad->source = quad->destination;
    quad->inputs[INPUT_PREVIOUS] = result;
    if (!(kind->flags & PASS_ANALYSES))
        quad->inputs[INPUT_PICTURE] = result;
    return VK_SUCCESS;
}

VkResult passes_run(struct passes *passes, const struct gpu_layer *layer, struct gpu_image *target,
                    RECT destination, bool blend)
{
    struct gpu_region source = layer_region(layer);
    struct quad quad = { passes->quads->copy,
                         { layer->image, layer->image },
                         .source = region_rect(&source),
                         .smooth = layer->smooth };
    for (uint32_t i = 0; i < layer->pass_count; i++) {
        const struct gpu_pass *pass = &layer->passes[i];
        if (kinds[pass->kind].flags & PASS_SCALES && same_size(quad.source, destination))
            continue;
        load_pass(passes, layer, pass, &quad);
        if (i + 1 < layer->pass_count)
            VK_TRY(run_early_pass(passes, &kinds[pass->kind], target, &destination, &quad));
    }

    /* No draw can sample its own target. */
    bool copied = false;
    for (size_t i = 0; i < QUAD_INPUTS; i++) {
        if (!quad.inputs[i] || quad.inputs[i] != target)
            continue;
        if (!copied)
            VK_TRY(copy_to_snapshot(passes->scratch.gpu, target));
        copied = true;
        quad.inputs[i] = target->snapshot;
    }
    quad.destination = destination;
    quad.blend = blend;
    return quad_draw(passes->quads, target, &quad);
}
