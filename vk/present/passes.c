#include "passes.h"

#include "core/copy.h"
#include "gamma.frag.h"

enum {
    PASS_SMOOTH = 1,   /* samples bilinearly, whatever the layer says */
    PASS_SCALES = 2,   /* its result has the destination's size */
    PASS_ANALYSES = 4, /* its result is no picture, but something for the next pass to go by */
};

static const struct pass_kind {
    struct quad_shader shader;
    VkFormat format; /* of its result, unless it comes last */
    uint32_t flags;
} kinds[GPU_PASS_KINDS] = {
    [GPU_PASS_GAMMA] = { QUAD_SHADER(gamma_frag), PICTURE_FORMAT, 0 },
};

/* The inputs of shaders/quad.glsl. */
enum { INPUT_PREVIOUS, INPUT_PICTURE, INPUT_TABLES };

static struct gpu_program *find_program(struct passes *passes, enum gpu_pass_kind kind)
{
    if (!passes->programs[kind])
        passes->programs[kind] = quad_program_create(passes->quads, &kinds[kind].shader);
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

static void load_pass(struct passes *passes, const struct gpu_pass *pass, bool smooth,
                      struct quad *quad)
{
    quad->program = find_program(passes, pass->kind);
    quad->smooth = smooth || kinds[pass->kind].flags & PASS_SMOOTH;
    memcpy(&quad->inputs[INPUT_TABLES], pass->tables, sizeof pass->tables);
    memcpy(quad->parameters, pass->parameters, sizeof pass->parameters);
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
        load_pass(passes, pass, layer->smooth, &quad);
        if (i + 1 < layer->pass_count)
            VK_TRY(run_early_pass(passes, &kinds[pass->kind], target, &destination, &quad));
    }

    /* No draw can sample its own target. */
    if (quad.inputs[INPUT_PICTURE] == target)
        VK_TRY(copy_to_snapshot(passes->scratch.gpu, target));
    for (size_t i = 0; i < INPUT_TABLES; i++)
        if (quad.inputs[i] == target)
            quad.inputs[i] = target->snapshot;
    quad.destination = destination;
    quad.blend = blend;
    return quad_draw(passes->quads, target, &quad);
}
