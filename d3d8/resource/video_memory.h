/* The books that GetAvailableTextureMem reads: what the default pool would take on a real card. */
#pragma once
#include "object.h"

#define MIB (UINT64_C(1) << 20)

/* In bytes, as the game is told. */
uint64_t video_memory_available(const struct resources *resources);

/* Refuses more than MAX_RESOURCE_SIZE and, under enforce_memory, more than is reported free. */
HRESULT video_memory_check(const struct resources *resources, D3DPOOL pool, uint64_t size);
/* `size` is negative on release. Only the default pool counts as video memory. */
void video_memory_charge(struct resources *resources, D3DPOOL pool, int64_t size);
/* Ahead of making the image of a texture that has a CPU copy. A software driver keeps images in the
 * process, and 32 bits have no room for a large game's textures twice: this evicts them then. */
void video_memory_spare_address_space(struct resources *resources, uint64_t coming);
