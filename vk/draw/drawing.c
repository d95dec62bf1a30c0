/* Putting the parts of draw/ together, and taking them apart. */
#include "drawing.h"

static void ending(struct batch_listener *listener, enum ending ending)
{
    struct drawing *drawing = CONTAINER_OF(listener, struct drawing, listener);
    pass_end(&drawing->pass);
    if (ending >= END_OF_SEGMENT) {
        recording_forget_bindings(&drawing->recorder.recording);
        drawing->pass.side_count = 0;
    }
    /* They lie in transient memory. */
    if (ending == END_OF_BATCH)
        memset(drawing->recorder.sets, 0, sizeof drawing->recorder.sets);
}

VkResult drawing_init(struct drawing *drawing)
{
    struct gpu *gpu = &drawing->gpu;
    struct recording *recording = &drawing->recorder.recording;
    *recording =
        (struct recording){ .dirty = RECORD_ALL, .device = &gpu->device, .batches = &gpu->batches };
    drawing->listener.ending = ending;
    drawing->render_passes.device = &gpu->device;
    drawing->pass =
        (struct pass){ .recording = recording, .render_passes = &drawing->render_passes };
    drawing->texture_sets = (struct texture_sets){ .gpu = gpu, .layouts = &drawing->layouts };
    drawing->compiler = (struct compiler){ .device = &gpu->device,
                                           .layouts = &drawing->layouts,
                                           .render_passes = &drawing->render_passes };
    drawing->quads = (struct quads){ .pass = &drawing->pass,
                                     .compiler = &drawing->compiler,
                                     .texture_sets = &drawing->texture_sets };
    drawing->kernels = (struct kernels){ .gpu = gpu, .compiler = &drawing->compiler };
    drawing->patcher = (struct patcher){ .gpu = gpu, .kernels = &drawing->kernels };
    drawing->recorder.pass = &drawing->pass;
    drawing->recorder.texture_sets = &drawing->texture_sets;

    VK_TRY(context_init(gpu, &drawing->listener));
    VK_TRY(layouts_init(&gpu->device, &gpu->uniform_layouts, &drawing->layouts));
    VK_TRY(compiler_init(&drawing->compiler));
    VK_TRY(quads_init(&drawing->quads));
    return texture_sets_init(&drawing->texture_sets);
}

void drawing_destroy(struct drawing *drawing)
{
    texture_sets_destroy(&drawing->texture_sets);
    context_destroy(&drawing->gpu);
    compiler_destroy(&drawing->compiler);
    kernels_destroy(&drawing->kernels);
    patcher_destroy(&drawing->patcher);
    render_passes_destroy(&drawing->render_passes);
    layouts_destroy(&drawing->gpu.device, &drawing->layouts);
}
