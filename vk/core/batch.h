/* Batches of commands: one is recorded while at most two are queued.
 *
 * A batch is a row of segments, and a segment is three command buffers: uploads, side passes (see
 * draw/pass.h), then everything else. So the first two go ahead of the render pass instead of
 * splitting it, and only a write to something that the segment has used starts a new segment.
 *
 * Images stay in the general layout, and every wave of render passes and run of transfers begins
 * by waiting for all earlier work. Those two rules are all the synchronisation there is. */
#pragma once
#include "gpu.h"
#include "present/swapchain.h"
#include "worker.h"

enum { SEGMENT_UPLOADS, SEGMENT_SIDE, SEGMENT_MAIN, SEGMENT_BUFFERS };
enum { BATCH_COUNT = 3, MAX_COMMAND_BUFFERS = 64 * SEGMENT_BUFFERS };

/* What a batch may hold before it is submitted without waiting for a Present, in bytes of
 * transient memory and garbage, with a nominal price on commands. */
enum { BATCH_BUDGET = 16 << 20, COMMAND_COST = 512 };

/* The head of something to destroy once the GPU has finished with it. */
struct garbage {
    struct garbage *next;
    void (*destroy)(struct gpu *gpu, struct garbage *garbage);
};

/* Part of every image and buffer, to tell whether an upload to it can go ahead. */
struct usage {
    uint32_t segment;     /* the last whose commands used it */
    uint32_t upload_run;  /* the last run of uploads that wrote it ... */
    uint32_t upload_mask; /* ... and which of its levels */
};

struct batch {
    VkCommandPool pool;
    VkFence fence;
    VkSemaphore acquired;
    VkCommandBuffer present_commands;
    VkCommandBuffer buffers[MAX_COMMAND_BUFFERS];  /* segment by segment */
    VkCommandBuffer recorded[MAX_COMMAND_BUFFERS]; /* those in use, in order */
    uint32_t buffer_count, recorded_count;
    bool fenced; /* the GPU has it, and will signal the fence */
    struct garbage *garbage;
    struct chunk *chunks;
    struct swapchain_blit blit; /* what to present afterwards, if it names a swapchain */
};

struct batches {
    VkCommandBuffer begun[SEGMENT_BUFFERS]; /* of the open segment; the others are NULL */
    VkCommandBuffer commands;               /* that of the open pass, or of the last transfer */
    uint32_t number;                        /* of the batch being recorded */
    uint32_t segment, upload_run;           /* counted over all batches */
    uint32_t transfer_segment; /* the last that had a transfer among its main commands */
    uint32_t next_buffer;
    uint64_t cost;
    struct batch *current;
    struct batch ring[BATCH_COUNT];
    uint32_t queued, submitted; /* batches before this number; under the worker's lock */
    uint32_t retired;           /* batches before this number are done and cleaned up */
    struct workers submitter;
    bool presents_here; /* on the game's thread, since the driver talks to the window */
};

VkResult batches_init(struct gpu *gpu);
void batches_destroy(struct gpu *gpu);

/* One of the open segment's command buffers. */
VkCommandBuffer batch_commands(struct gpu *gpu, uint32_t which);
/* False, and nothing changes, if the batch has no room for another. */
bool batch_next_segment(struct gpu *gpu);
/* The main commands, outside any render pass and behind a barrier, ready for a transfer. */
VkCommandBuffer batch_transfer(struct gpu *gpu);
/* Where to record a write to the levels in `mask`: ahead of the open segment's draws, or in a new
 * segment if they use it. May submit the batch. */
VkCommandBuffer batch_upload(struct gpu *gpu, struct usage *usage, uint32_t mask);
/* The same for something that the open segment has not used. Never submits. */
VkCommandBuffer batch_upload_new(struct gpu *gpu, struct usage *usage, uint32_t mask);
void batch_discard(struct gpu *gpu, struct garbage *garbage, uint64_t bytes);

/* Hands the batch to the worker, and opens the next. */
void batch_submit(struct gpu *gpu);
/* Submits the batch and waits for the GPU. */
void batch_finish(struct gpu *gpu);
/* Submits a batch that is over its budget, and sees that transient memory for one more draw or
 * write is at hand. */
void batch_make_room(struct gpu *gpu);
/* Waits until the worker has submitted and presented all that is queued. */
void batch_drain(struct gpu *gpu);

/* Makes the transfers that follow wait for everything before them. */
void barrier_before_transfer(const struct gpu *gpu, VkCommandBuffer commands);
void commands_begin(struct gpu *gpu, VkCommandBuffer commands);
void commands_end(struct gpu *gpu, VkCommandBuffer commands);
