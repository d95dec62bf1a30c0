#include "recording.h"

NOINLINE void recording_flush(struct recording *recording)
{
    struct pending_draws *pending = &recording->pending;
    const VkMultiDrawIndexedInfoEXT *draw = pending->draws;
    if (!pending->blocks)
        return;
    if (pending->count > 1 && pending->indexed)
        RECORD(recording, vkCmdDrawMultiIndexedEXT, pending->count, draw, 1, pending->first_block,
               sizeof *draw, NULL);
    else if (pending->count > 1)
        RECORD(recording, vkCmdDrawMultiEXT, pending->count, (const VkMultiDrawInfoEXT *)draw, 1,
               pending->first_block, sizeof *draw);
    else if (pending->indexed)
        RECORD(recording, vkCmdDrawIndexed, draw->indexCount, pending->blocks, draw->firstIndex,
               draw->vertexOffset, pending->first_block);
    else
        RECORD(recording, vkCmdDraw, draw->indexCount, pending->blocks, draw->firstIndex,
               pending->first_block);
    pending->blocks = 0;
    recording->recorded_draws++;
    recording->batches->cost += COMMAND_COST;
}

void recording_forget_bindings(struct recording *recording)
{
    recording->dirty = RECORD_ALL;
    recording->pipeline = NULL;
}
