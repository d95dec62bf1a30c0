/* The renderer's life, and the calls that it hands to geometry/. */
#include "disk_cache.h"
#include "packs/packs.h"
#include "steps.h"

void renderer_init(struct renderer *renderer, struct resources *resources,
                   const struct state *state, uint32_t *dirty)
{
    memset(renderer, 0, sizeof *renderer);
    renderer->dirty = dirty;
    renderer->resources = resources;
    uniform_file_init(&renderer->uniforms);
    renderer->inputs =
        (struct shading_inputs){ state,
                                 resources->options,
                                 .most_lights = UINT32_MAX,
                                 .software = resources->adapter->features.software,
                                 .catalogue = resources->adapter->features.catalogue,
                                 .seamless_cubes =
                                     !resources->adapter->features.non_seamless_cubes };
    renderer->geometry = (struct geometry){
        .inputs = &renderer->inputs,
        .uniforms = &renderer->uniforms,
        .resources = resources,
        .output = draw_generated,
        .subpixel_bits = resources->adapter->properties.limits.subPixelPrecisionBits,
    };
    renderer_reset(renderer);
}

HRESULT renderer_start(struct renderer *renderer)
{
    renderer->gpu = renderer->resources->gpu;
    routes_reopen(renderer);
    renderer->packs = packs_create(renderer->resources);
    if (!renderer->packs || !interpreter_init(renderer))
        return GIVE_UP(E_OUTOFMEMORY, "out of memory");
    renderer->geometry.gpu_computes = !interpreter_is_forced(renderer);
    renderer->geometry.waits_for_kernels = !interpreter_is_used(renderer);
    if (renderer->inputs.options->pipeline_cache)
        renderer->disk_cache = disk_cache_open(renderer);
    return D3D_OK;
}

void renderer_stop(struct renderer *renderer)
{
    if (renderer->gpu)
        gpu_stop_compiling(renderer->gpu);
    packs_destroy(renderer->packs);
    disk_cache_close(renderer->disk_cache);
    programs_destroy(renderer);
    geometry_reset(&renderer->geometry);
    renderer_init(renderer, renderer->resources, renderer->inputs.state, renderer->dirty);
}

void renderer_reset(struct renderer *renderer)
{
    geometry_reset(&renderer->geometry);
    renderer->scene = (struct scene){ 0 };
    renderer_follow_options(renderer);
}

HRESULT renderer_draw_patch(struct renderer *renderer, const struct patch_call *call)
{
    if (renderer->inputs.enhanced && !call->hidden)
        enhanced_plan_draw(renderer, NULL);
    return geometry_draw_patch(current_geometry(renderer), call);
}

HRESULT renderer_process_vertices(struct renderer *renderer, const struct process_call *call)
{
    *renderer->dirty |= DIRTY_ROUTE;
    return geometry_process(current_geometry(renderer), call);
}

D3DCLIPSTATUS8 *renderer_use_clip_status(struct renderer *renderer)
{
    if (!renderer->geometry.clip_status_used)
        *renderer->dirty |= DIRTY_ROUTE;
    renderer->geometry.clip_status_used = true;
    return &renderer->geometry.clip_status;
}
