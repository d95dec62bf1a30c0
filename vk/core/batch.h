/* Batches of commands: one is recorded while the GPU has at most two.
 *
 * A batch is a row of segments, and a segment has three parts, each a command buffer: uploads, side
 * passes, then everything else. So the first two go ahead of the render pass instead of splitting
 * it, and only a write to something that the segment has used starts a new segment. The command
 * buffer before a segment stays open, to take the barriers of all its uploads in one call. */
#pragma once
#include "barriers.h"
#include "transient.h"

enum part { PART_UPLOADS, PART_SIDE, PART_MAIN, PART_COUNT };
enum { BATCH_COUNT = 3, MAX_COMMAND_BUFFERS = 64 * PART_COUNT };

/* What a batch may hold before it is submitted without waiting for a Present, in bytes of
 * transient memory and garbage, with a nominal price on commands. */
enum { BATCH_BUDGET = 16 << 20, COMMAND_COST = 512 };

/* The head of something to destroy once the GPU has finished with it. */
struct garbage {
    struct garbage *next;
    void (*destroy)(struct allocator *allocator, struct garbage *garbage);
};

struct command_pool {
    VkCommandPool handle;
    VkCommandBuffer first;                        /* what stands before the first segment */
    VkCommandBuffer buffers[MAX_COMMAND_BUFFERS]; /* segment by segment */
    uint32_t count;
};

struct batch {
    struct command_pool *pool;
    VkFence fence;
    VkCommandBuffer
        recorded[1 + MAX_COMMAND_BUFFERS]; /* in order; the last is open until the submission */
    uint32_t recorded_count;
    bool fenced; /* the GPU has it, and will signal the fence */
    struct garbage *garbage;
    struct chunk *chunks;
};

/* What is about to end. Each ends those before it too. */
enum ending { END_OF_PASS, END_OF_SEGMENT, END_OF_BATCH };

/* Whoever keeps a render pass open, and state bound. */
struct batch_listener {
    void (*ending)(struct batch_listener *listener, enum ending ending);
};

struct batches {
    uint32_t number;  /* of the batch being recorded */
    uint32_t segment; /* counted over all batches, from 1 */
    uint64_t cost;    /* without transient memory */
    struct transient *transient;
    struct gpu_device *device;
    struct batch_listener *listener;
    struct batch *current;
    uint32_t next_buffer;
    uint32_t retired;                     /* batches before this number are done and cleaned up */
    VkCommandBuffer begun[PART_COUNT];    /* of the open segment; the others are NULL */
    struct barriers barriers[PART_COUNT]; /* to follow what each part holds so far */
    struct barriers opening;              /* to precede the open segment */
    struct batch ring[BATCH_COUNT];
    struct command_pool pools[BATCH_COUNT];
};

VkResult batches_init(struct batches *batches, struct transient *transient,
                      struct batch_listener *listener);
/* Waits for the GPU, and destroys the garbage. */
void batches_destroy(struct batches *batches);

/* A part of the open segment, with its barriers still to come. */
VkCommandBuffer batch_part(struct batches *batches, enum part part);
/* The same behind its barriers. No render pass is open in it. */
VkCommandBuffer batch_commands(struct batches *batches, enum part part);
/* The barriers ahead of the open segment, with room for one more. */
struct barriers *batch_opening(struct batches *batches);
/* Ends the render pass, as a transfer in the main part needs. */
void batch_end_pass(struct batches *batches);
/* False, and nothing changes, if the batch has no room for another. */
bool batch_next_segment(struct batches *batches);
void batch_discard(struct batches *batches, struct garbage *garbage, uint64_t bytes);
void garbage_destroy(struct allocator *allocator, struct garbage *list);

/* Gives the batch to the GPU, and opens the next. `done` may be null. */
void batch_submit(struct batches *batches, VkSemaphore done);
/* Submits the batch and waits for the GPU. */
void batch_finish(struct batches *batches);
/* Takes back the memory of the batches that the GPU has finished, without waiting. The open batch
 * then writes where the caches are warm. */
void batch_collect(struct batches *batches);
/* Submits a batch that is over its budget, and sees that transient memory for one more draw or
 * write is at hand. */
void batch_make_room(struct batches *batches);
