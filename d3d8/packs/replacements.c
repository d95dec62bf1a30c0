#include "replacements.h"

#include "log.h"

enum {
    /* Copying this much costs a frame a millisecond or two. */
    UPLOAD_PER_FRAME = 4 << 20,
    /* Only the first load may take more, so that a 32-bit game never has to bear several. */
    SMALL_LOAD_MEMORY = 64 << 20,
    /* A software driver's video memory is in the game's address space. */
    SOFTWARE_32_BIT_BUDGET = 256 << 20,
};

static struct replacement *next(const struct replacements *set, uint32_t *cursor)
{
    return hash_table_next(&set->table, cursor);
}

static bool is_in_use(const struct replacements *set, const struct replacement *replacement)
{
    return moment_is_recent(replacement->drawn, *set->now);
}

/* ---- Video memory ---- */

static uint64_t allowed_memory(const struct resources *resources)
{
    if (resources->options->texture_pack_memory)
        return (uint64_t)resources->options->texture_pack_memory << 20;
    uint64_t half = resources->adapter->video_memory / 2;
    bool cramped = resources->adapter->features.software && sizeof(void *) == 4;
    return cramped ? MIN(half, SOFTWARE_32_BIT_BUDGET) : half;
}

static uint64_t budget(const struct replacements *set)
{
    uint64_t allowed = allowed_memory(set->resources);
    return set->ceiling ? MIN(allowed, set->ceiling) : allowed;
}

static void drop_image(struct replacements *set, struct replacement *replacement)
{
    if (!replacement->image)
        return;
    gpu_image_destroy(set->resources->gpu, replacement->image);
    *set->resources->bindings.dirty |= CHANGED_TEXTURE;
    replacement->image = NULL;
    set->image_count--;
    set->memory -= replacement->size;
}

static void evict(struct replacements *set, struct replacement *replacement)
{
    drop_image(set, replacement);
    replacement->outdated = true;
}

static int compare_last_drawn(const void *first, const void *second)
{
    const struct replacement *a = *(struct replacement *const *)first;
    const struct replacement *b = *(struct replacement *const *)second;
    return (int32_t)(a->drawn.frame - b->drawn.frame);
}

/* Evicts the longest unused until `limit` is kept. What is in use stays, or a scene that is over
 * the budget would load its textures round and round. */
static bool keep_within(struct replacements *set, uint64_t limit)
{
    if (set->memory <= limit)
        return true;
    struct replacement **unused = malloc(set->image_count * sizeof *unused), *replacement;
    size_t count = 0;
    for (uint32_t cursor = 0; unused && (replacement = next(set, &cursor));)
        if (replacement->image && !is_in_use(set, replacement))
            unused[count++] = replacement;
    if (count)
        qsort(unused, count, sizeof *unused, compare_last_drawn);
    for (size_t i = 0; i < count && set->memory > limit; i++)
        evict(set, unused[i]);
    free(unused);
    return set->memory <= limit;
}

/* False if there is none. */
static bool evict_unused(struct replacements *set)
{
    uint32_t before = set->image_count;
    keep_within(set, 0);
    return set->image_count < before;
}

/* Taking what is in use also lowers the budget, or the game and the packs would evict each other in
 * every frame. */
bool replacements_yield(struct replacements *set)
{
    if (evict_unused(set))
        return true;
    uint64_t before = set->memory;
    struct replacement *replacement;
    for (uint32_t cursor = 0; set->memory > before / 2 && (replacement = next(set, &cursor));)
        if (replacement->image && replacement->draw != set->draw)
            evict(set, replacement);
    if (set->memory < before)
        set->ceiling = MAX(set->memory, 1U);
    return set->memory < before;
}

void replacements_retry(struct replacements *set)
{
    uint64_t limit = budget(set), needed = 0;
    keep_within(set, limit);
    struct replacement *replacement;
    for (uint32_t cursor = 0; (replacement = next(set, &cursor));)
        if ((replacement->image || replacement->loading) && is_in_use(set, replacement))
            needed += replacement->size;
    for (uint32_t cursor = 0; (replacement = next(set, &cursor));) {
        if (replacement->lacked_room && is_in_use(set, replacement) &&
            needed + replacement->size <= limit) {
            needed += replacement->size;
            replacement->lacked_room = false;
            replacement->outdated = true;
        }
    }
}

/* ---- Loading ---- */

struct replacement *replacements_find(struct replacements *set, const struct pack_index *index,
                                      const struct texture *texture, uint32_t key)
{
    const struct pack_file *file = pack_index_find(index, key);
    if (!file)
        return NULL;
    struct replacement_id id = { key, texture->kind, texture->depth,
                                 texture->format->signed_channels };
    struct replacement *replacement = hash_table_find(&set->table, &id, sizeof id);
    if (replacement)
        return replacement;

    struct replacement fresh = { id, memory_copy(file, file->size), .outdated = true };
    replacement = fresh.file ? memory_copy(&fresh, sizeof fresh) : NULL;
    if (replacement && hash_table_add(&set->table, replacement, sizeof id))
        return replacement;
    free(fresh.file);
    free(replacement);
    return NULL;
}

static NOINLINE void start_load(struct replacements *set, struct replacement *replacement)
{
    int slot = replacement->large ? 0 : LOAD_COUNT - 1;
    while (slot >= 0 && set->loading[slot])
        slot--;
    if (slot < 0)
        return;

    struct image_needs needs = load_gpu_needs(set->resources->adapter, replacement->id.kind);
    needs.faces = replacement->id.kind == TEXTURE_KIND_CUBE ? CUBE_FACES : 1;
    needs.depth = replacement->id.depth;
    needs.signed_channels = replacement->id.signed_channels;
    needs.memory = slot ? SMALL_LOAD_MEMORY : SIZE_MAX;
    if (!load_start(&set->loads[slot], set->workers, set->folder, replacement->file, &needs))
        return;
    set->loading[slot] = replacement;
    replacement->loading = true;
    replacement->outdated = replacement->lacked_room = false;
}

void replacements_use(struct replacements *set, struct replacement *replacement)
{
    replacement->drawn = *set->now;
    replacement->draw = set->draw;
    if (UNLIKELY(replacement->outdated) && !replacement->loading && replacement->file)
        start_load(set, replacement);
}

static void end_load(struct replacements *set, size_t slot)
{
    load_end(&set->loads[slot], set->workers, set->resources->gpu);
    set->loading[slot]->loading = false;
    set->loading[slot] = NULL;
}

/* Returns a cause, or NULL. An older image of the same file is drawn until the new one is whole. */
static const char *make_image(struct replacements *set, struct replacement *replacement,
                              struct load *load)
{
    size_t size = pack_image_size(&load->decoded);
    uint64_t room = budget(set) + (replacement->image ? replacement->size : 0);
    if (size > room || !keep_within(set, room - size)) {
        drop_image(set, replacement);
        replacement->size = size;
        replacement->lacked_room = true;
        return "the textures in use fill the budget, which is the option texture_pack_memory";
    }
    VkResult result = load_create_image(load, set->resources->gpu);
    if (result != VK_SUCCESS && evict_unused(set)) {
        gpu_reclaim(set->resources->gpu);
        result = load_create_image(load, set->resources->gpu);
    }
    return result == VK_SUCCESS ? NULL : "there is not enough video memory for it";
}

/* True when the load has ended, well or not. */
static bool advance_load(struct replacements *set, size_t slot, size_t *allowance)
{
    struct load *load = &set->loads[slot];
    struct replacement *replacement = set->loading[slot];
    if (!replacement->file)
        return true;
    if (slot && load->cause && strcmp(load->cause, CAUSE_NO_MEMORY) == 0) {
        replacement->large = replacement->outdated = true;
        return true;
    }

    replacement->stamp = load->cause == cause_in_use ? 0 : load->stamp;
    const char *cause =
        load->cause || load->image ? load->cause : make_image(set, replacement, load);
    if (cause) {
        pack_folder_complain(set->folder, load->file->name, cause);
        drop_image(set, replacement);
        return true;
    }
    if (!load_upload(load, set->resources->gpu, allowance))
        return false;

    drop_image(set, replacement);
    replacement->image = load->image;
    replacement->levels = load->decoded.level_count;
    replacement->size = pack_image_size(&load->decoded);
    load->image = NULL;
    set->image_count++;
    set->memory += replacement->size;
    return true;
}

void replacements_advance(struct replacements *set)
{
    /* An upload that is under way comes first, so that only one image is off the books. */
    size_t first = 0, allowance = UPLOAD_PER_FRAME;
    for (size_t slot = 0; slot < LOAD_COUNT; slot++)
        if (set->loads[slot].image)
            first = slot;
    for (size_t i = 0; i < LOAD_COUNT && allowance; i++) {
        size_t slot = (first + i) % LOAD_COUNT;
        if (set->loading[slot] && !job_is_pending(&set->loads[slot].job) &&
            advance_load(set, slot, &allowance))
            end_load(set, slot);
    }
}

/* ---- Starting afresh ---- */

void replacements_follow(struct replacements *set, const struct pack_index *index)
{
    struct replacement *replacement;
    for (uint32_t cursor = 0; (replacement = next(set, &cursor));) {
        const struct pack_file *file = pack_index_find(index, replacement->id.key);
        if (file && replacement->file && pack_files_equal(file, replacement->file))
            continue;
        free(replacement->file);
        replacement->file = file ? memory_copy(file, file->size) : NULL;
        replacement->outdated = true;
        if (!replacement->file)
            drop_image(set, replacement);
    }
}

void replacements_destroy(struct replacements *set)
{
    for (size_t slot = 0; slot < LOAD_COUNT; slot++)
        if (set->loading[slot])
            end_load(set, slot);
    struct replacement *replacement;
    for (uint32_t cursor = 0; (replacement = next(set, &cursor));) {
        drop_image(set, replacement);
        free(replacement->file);
    }
    hash_table_free_entries(&set->table);
}
