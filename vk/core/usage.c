#include "usage.h"

static enum part earliest_barrier(const struct batches *batches, const struct usage *usage)
{
    return usage_in_segment(batches, usage) ? usage->last_part : PART_UPLOADS;
}

static NOINLINE void add_barrier(struct batches *batches, struct usage *usage, enum use use,
                                 enum part part)
{
    /* Whatever else is recorded in the main part ends the render pass anyway. */
    if (part == PART_SIDE || use == USE_SAMPLED || use == USE_GEOMETRY)
        part = earliest_barrier(batches, usage);
    if (batches->barriers[part].image_count == MAX_BARRIERS)
        batch_commands(batches, part);
    if (usage->image || usage->use != USE_NONE)
        barriers_add(&batches->barriers[part], usage->image, usage->aspects, usage->use, use);
    usage->use = use;
    usage->ready_part = part;
    usage->written = 0;
}

void usage_note(struct batches *batches, struct usage *usage, enum use use, enum part part)
{
    if (!usage_in_segment(batches, usage)) {
        usage->segment = batches->segment;
        usage->last_part = usage->ready_part = PART_UPLOADS;
    }
    if (UNLIKELY(usage->use != use || use_writes(use)))
        add_barrier(batches, usage, use, part);
    usage->last_part = MAX(usage->last_part, part);
}

enum part usage_sampled_after(const struct batches *batches, const struct usage *usage)
{
    if (usage->use == USE_SAMPLED && usage_in_segment(batches, usage))
        return usage->ready_part;
    return earliest_barrier(batches, usage);
}

NOINLINE bool usage_sample_upload(struct batches *batches, struct usage *usage)
{
    bool early = usage_sampled_after(batches, usage) == PART_UPLOADS;
    if (early)
        usage_note(batches, usage, USE_SAMPLED, PART_MAIN);
    return early;
}

/* No barrier of the segment concerns the image yet, so they all can go on gathering. But those for
 * buffers may concern the memory that the upload reads. */
static VkCommandBuffer first_upload(struct batches *batches, struct usage *usage, enum use use,
                                    uint32_t levels)
{
    barriers_add(batch_opening(batches), usage->image, usage->aspects, usage->use, use);
    usage->segment = batches->segment;
    usage->use = use;
    usage->last_part = usage->ready_part = PART_UPLOADS;
    usage->written = levels;
    if (batches->barriers[PART_UPLOADS].buffer_accesses)
        return batch_commands(batches, PART_UPLOADS);
    batches->cost += COMMAND_COST;
    return batch_part(batches, PART_UPLOADS);
}

VkCommandBuffer usage_upload(struct batches *batches, struct usage *usage, enum use use,
                             uint32_t levels)
{
    batch_make_room(batches);
    if (usage_is_drawn_with(batches, usage) && !batch_next_segment(batches))
        batch_submit(batches, VK_NULL_HANDLE);
    if (usage->image && !usage_in_segment(batches, usage))
        return first_upload(batches, usage, use, levels);
    /* Writes to different levels need not wait for each other. */
    if (!usage_in_segment(batches, usage) || usage->use != use || usage->written & levels)
        usage_note(batches, usage, use, PART_UPLOADS);
    usage->written |= levels;
    return batch_commands(batches, PART_UPLOADS);
}

VkCommandBuffer usage_transfer(struct batches *batches, struct usage *to, struct usage *from)
{
    batch_end_pass(batches);
    if (to)
        usage_note(batches, to, to == from ? USE_COPY_WITHIN : USE_COPY_TARGET, PART_MAIN);
    if (from && from != to)
        usage_note(batches, from, USE_COPY_SOURCE, PART_MAIN);
    return batch_commands(batches, PART_MAIN);
}

VkCommandBuffer usage_overwrite(struct batches *batches, struct usage *usage)
{
    if (usage_is_drawn_with(batches, usage))
        return usage_transfer(batches, usage, NULL);
    usage_note(batches, usage, USE_COPY_TARGET, PART_UPLOADS);
    usage->written = UINT32_MAX;
    return batch_commands(batches, PART_UPLOADS);
}

void usage_forget_contents(struct usage *usage)
{
    *usage = (struct usage){ .image = usage->image, .aspects = usage->aspects };
}
