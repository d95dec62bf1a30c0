/* Where draws find a vertex or index buffer's bytes. One that rarely changes has a copy in video
 * memory; one that changes often is streamed, a draw's range at a time. Zeroed means no copy. */
#pragma once
#include "gpu_draw.h"

struct buffer;

/* The bytes that a draw streamed, and their place in that batch's memory. */
struct streamed_range {
    uint32_t begin, end, batch;
    uint8_t *to;
};

/* The last large range that was streamed, which further passes over it find in place. */
struct shared_range {
    uint32_t begin, end; /* bytes; none once the game has written among them */
    uint32_t room_end;   /* up to which a longer draw can add to them */
    uint32_t stride, batch;
    bool amended; /* the game goes on writing among them, and they follow */
    uint8_t *to;
    struct gpu_slice slice;
};

/* The last indices of a copy whose range a draw had to know. */
struct scanned_indices {
    uint32_t first, count, lowest, highest;
};

struct residency {
    struct gpu_buffer *copy;
    uint32_t dirty_begin, dirty_end; /* where the copy is behind; empty when it is current */
    uint32_t streamed;               /* bytes streamed, less twice those written */
    uint32_t split_cost; /* of this frame's uploads after D3DLOCK_NOOVERWRITE, in the same terms */
    uint32_t element_size; /* that the copy is aligned to */
    bool changes_often;    /* though the game did not call it dynamic */
    /* For a stride that Vulkan cannot take: a copy whose vertices are aligned, until a write. */
    struct gpu_buffer *padded;
    uint32_t padded_from; /* that stride; 0: it is out of date */
    uint32_t first_asked; /* 1 + the batch of the first residency_is_fresh since a write, or 0 */
    struct scanned_indices scanned;
    struct streamed_range last;
    struct shared_range shared;
};

/* Notes that these bytes have been written. While they are locked, draws stream them anyway. */
static inline void residency_written(struct residency *residency, uint32_t begin, uint32_t end)
{
    bool clean = residency->dirty_begin == residency->dirty_end;
    residency->dirty_begin = clean ? begin : MIN(residency->dirty_begin, begin);
    residency->dirty_end = clean ? end : MAX(residency->dirty_end, end);
    residency->streamed -= 2 * MIN(residency->streamed / 2, end - begin);
    residency->padded_from = residency->first_asked = 0;
    if (begin < residency->shared.end)
        residency->shared.end = 0;
}

/* On Windows, what is written under D3DLOCK_NOOVERWRITE reaches a draw that has not run yet. So a
 * write that begins inside the last draw's vertices amends that draw. One that starts over is a
 * game reusing its buffer too early, and the draw keeps what it had. */
static inline bool residency_write_amends(const struct residency *residency, uint32_t begin)
{
    return begin < residency->last.end && begin > residency->last.begin;
}

void residency_note_streamed(struct buffer *buffer, uint32_t begin, uint32_t size, uint8_t *to);
/* In place of residency_written. */
void residency_amend(struct buffer *buffer, uint32_t begin, uint32_t end);
bool residency_is_current(const struct buffer *buffer);
/* True from a write to the end of the batch that next asks: of a buffer that is animated. */
bool residency_is_fresh(struct buffer *buffer);
/* Whether a draw of so many bytes had better stream them than bring the copy up to date. */
bool residency_streams(const struct buffer *buffer, uint32_t coming);
/* Whether draws can read the copy, which is made or brought up to date if that pays. Otherwise
 * the coming draw would stream about `elements` of them. */
bool residency_prepare(struct gpu *gpu, struct buffer *buffer, uint32_t element_size,
                       uint32_t elements);
/* The same for the padded copy, whose stride is padded_stride(stride). */
bool residency_prepare_padded(struct gpu *gpu, struct buffer *buffer, uint32_t stride);

static inline uint32_t padded_stride(uint32_t stride)
{
    return align_up(stride, sizeof(float));
}

/* Drops the copies: on destruction, eviction and device loss. */
void residency_drop(struct buffer *buffer);
