#include "recording.h"

void recording_flush(struct recording *recording)
{
    const struct gpu_primitives *draw = &recording->pending.primitives;
    uint32_t blocks = recording->pending.blocks, first_block = recording->pending.first_block;
    if (!blocks)
        return;
    if (draw->indexed)
        RECORD(recording, vkCmdDrawIndexed, draw->count, blocks, draw->first, draw->vertex_offset,
               first_block);
    else
        RECORD(recording, vkCmdDraw, draw->count, blocks, draw->first, first_block);
    recording->pending.blocks = 0;
    recording->recorded_draws++;
    recording->batches->cost += COMMAND_COST;
}

void recording_forget_bindings(struct recording *recording)
{
    recording->dirty = RECORD_ALL;
    recording->pipeline = NULL;
}
