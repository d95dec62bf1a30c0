/* The one place that records how a batch uses an image or buffer. Layouts and barriers follow.
 *
 * An image has one layout for all of its levels and faces. A barrier ahead of a render pass goes
 * into the earliest part of the segment that it can, so that the open pass stays unbroken. */
#pragma once
#include "batch.h"

/* Part of every image and buffer. */
struct usage {
    uint32_t segment; /* the last that used it */
    enum use use;
    enum part last_part;  /* of that segment, the last that uses it ... */
    enum part ready_part; /* ... and that of its last barrier */
    uint32_t written;     /* the levels that have been copied to since then */
    VkImage image;        /* null for a buffer */
    VkImageAspectFlags aspects;
};

static inline bool usage_in_segment(const struct batches *batches, const struct usage *usage)
{
    return usage->segment == batches->segment;
}

/* Whether the open segment does more with it than upload to it. */
static inline bool usage_is_drawn_with(const struct batches *batches, const struct usage *usage)
{
    return usage_in_segment(batches, usage) && usage->last_part != PART_UPLOADS;
}

/* Call it before recording the command in `part`, and then get that part from batch_commands. */
void usage_note(struct batches *batches, struct usage *usage, enum use use, enum part part);
/* The same for one more read in the main part, of the kind that it was last used for. */
static inline void usage_note_again(const struct batches *batches, struct usage *usage)
{
    if (!usage_in_segment(batches, usage)) {
        usage->segment = batches->segment;
        usage->ready_part = PART_UPLOADS;
    }
    usage->last_part = PART_MAIN;
}

/* The part that has, or would get, the barrier which lets a draw sample it. */
enum part usage_sampled_after(const struct batches *batches, const struct usage *usage);

/* Notes that the main part samples it, unless that takes a barrier outside the uploads. */
bool usage_sample_upload(struct batches *batches, struct usage *usage);

/* Where to record a write to `levels`: ahead of the open segment's draws, or in a new segment if
 * they use it. May submit the batch. */
VkCommandBuffer usage_upload(struct batches *batches, struct usage *usage, enum use use,
                             uint32_t levels);
/* Where to record a write to all of it. Never submits the batch. */
VkCommandBuffer usage_overwrite(struct batches *batches, struct usage *usage);
/* Where to record a transfer, behind all draws so far. Either may be NULL, or both the same. */
VkCommandBuffer usage_transfer(struct batches *batches, struct usage *to, struct usage *from);

/* For an image of a swapchain, once the CPU has seen it come back. */
void usage_forget_contents(struct usage *usage);
