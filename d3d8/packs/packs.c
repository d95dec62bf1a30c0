/* Follows what the game puts into its textures, and hands new keys to the dump and the packs. */
#include "packs.h"

#include "dump.h"
#include "host_process.h"
#include "key.h"
#include "log.h"
#include "resource/watcher.h"
#include "watch.h"

/* A texture that gets this many contents without a pause, none of them in a pack, is a film, a
 * light map or the like. It is not dumped, and is hashed only now and then. */
enum { FILM_CHANGES = 8 };
/* Reading a texture back waits for the GPU, which a cache of glyphs must not cause for ever. */
enum { MAX_VAIN_READ_BACKS = 32 };
/* Packs that are switched off stay loaded this long, so that a player can compare at once. */
enum { COMPARING_MS = 30000 };
enum { FOLDER_SEARCH_MS = 1000 };

struct packs {
    struct texture_watcher watcher;
    struct resources *resources;
    bool wants_packs, wants_dump; /* the options, when they were last looked at */
    uint32_t wanted_at;           /* when texture_packs was last on, in milliseconds */
    struct moment now;
    struct active_packs *active; /* NULL: there is no folder, or no use for it */

    /* When a missing folder was last looked for, and the stamp of the game's folder then. */
    uint32_t searched_at;
    uint64_t searched_stamp;
};

struct active_packs {
    struct pack_folder folder;
    struct workers *workers;
    struct replacements replacements;
    struct watch watch;
    struct texture_dump dump;
    uint32_t last_series;
};

enum contents {
    CONTENTS_UNKNOWN,
    CONTENTS_KEYED,
    CONTENTS_DRAWN, /* by the GPU, and then copied */
};

struct texture_record {
    enum contents contents;
    uint32_t key;
    struct moment written, keyed;
    uint32_t series;  /* numbers a run of writes without a pause; 0: a pause has just ended one */
    uint32_t changes; /* within the series */
    uint32_t vain_read_backs; /* since a pack last had its key */
    bool dumped;
    uint32_t survey; /* under which `replacement` was looked up */
    struct replacement *replacement;
};

static struct packs *packs_of(struct texture_watcher *watcher)
{
    return CONTAINER_OF(watcher, struct packs, watcher);
}

static bool can_have_key(const struct texture *texture)
{
    return texture->role == ROLE_TEXTURE && !texture_is_target(texture) && texture->stored &&
           !texture->format->depth_bits;
}

/* NULL for a texture that packs leave alone. */
static struct texture_record *record_of(struct texture *texture)
{
    if (UNLIKELY(!texture->record) && can_have_key(texture))
        texture->record = calloc(1, sizeof *texture->record);
    return texture->record;
}

/* ---- Keys ---- */

static bool is_film(const struct texture_record *record)
{
    return record->changes >= FILM_CHANGES;
}

static void notice_pause(const struct packs *packs, struct texture_record *record)
{
    if (!moment_is_recent(record->written, packs->now))
        record->series = record->changes = 0;
}

static void look_up(struct active_packs *active, const struct texture *texture)
{
    struct texture_record *record = texture->record;
    record->survey = active->watch.survey_count;
    record->replacement =
        replacements_find(&active->replacements, &active->watch.survey.index, texture, record->key);
}

/* `texels` are laid out as a lock shows them. TexMod pays no heed to the padding of rows. */
static void take_key(struct packs *packs, const struct texture *texture, const void *texels,
                     bool was_read_back)
{
    const struct format *format = texture->format;
    struct texture_record *record = texture->record;
    uint32_t key =
        key_of_bytes(texels, (uint64_t)texture->width * texture->height * format->block_bytes /
                                 (format->block_width * format->block_height));
    bool was_film = is_film(record);
    record->changes += key != record->key || was_read_back;
    record->contents = CONTENTS_KEYED;
    record->key = key;
    record->keyed = packs->now;
    record->dumped = false;
    look_up(packs->active, texture);
    record->vain_read_backs += was_read_back;
    if (record->replacement)
        record->changes = record->vain_read_backs = 0;
    if (is_film(record) && !was_film && record->series)
        texture_dump_withdraw(&packs->active->dump, record->series);
}

static bool is_worth_hashing(const struct packs *packs, const struct texture_record *record)
{
    return !is_film(record) || !moment_is_recent(record->keyed, packs->now);
}

static void note_write(struct texture_watcher *watcher, struct texture *texture, const void *texels,
                       bool from_target)
{
    struct packs *packs = packs_of(watcher);
    struct texture_record *record = record_of(texture);
    if (!record)
        return;
    notice_pause(packs, record);
    record->written = packs->now;
    record->contents = from_target ? CONTENTS_DRAWN : CONTENTS_UNKNOWN;
    /* These are on their way to the GPU, and would have to be fetched back. */
    if (texels && is_worth_hashing(packs, record))
        take_key(packs, texture, texels, false);
}

/* A texture in video memory that was filled piece by piece has to be read back, which waits. */
static NOINLINE void find_key(struct packs *packs, const struct texture *texture)
{
    const struct level *top = &texture->faces[0].levels[0];
    if (texture_lives_on_cpu(texture)) {
        take_key(packs, texture, texture->data, false);
        return;
    }
    if (is_film(texture->record) || texture->record->vain_read_backs >= MAX_VAIN_READ_BACKS)
        return;
    D3DBOX first_slice = top->whole;
    first_slice.Back = 1;
    const struct rows rows = { texture->format, calloc(top->slice_pitch, 1), top->pitch, 0 };
    if (rows.data && SUCCEEDED(level_read(top, &first_slice, &rows)))
        take_key(packs, texture, rows.data, true);
    free(rows.data);
}

/* ---- Draws ---- */

static struct replacement *replacement_for(struct packs *packs, struct texture *texture,
                                           const PALETTEENTRY *palette)
{
    struct active_packs *active = packs->active;
    struct texture_record *record = record_of(texture);
    if (!record)
        return NULL;
    if (UNLIKELY(is_film(record)))
        notice_pause(packs, record);
    if (UNLIKELY(record->contents == CONTENTS_UNKNOWN) && is_worth_hashing(packs, record))
        find_key(packs, texture);
    if (record->contents != CONTENTS_KEYED)
        return NULL;

    if (UNLIKELY(packs->wants_dump) && !record->dumped && !is_film(record)) {
        record->series = record->series ? record->series : ++active->last_series;
        record->dumped = true;
        texture_dump_add(&active->dump, texture, record->key, record->series, palette);
    }
    if (UNLIKELY(record->survey != active->watch.survey_count))
        look_up(active, texture);
    if (record->replacement)
        replacements_use(&active->replacements, record->replacement);
    return record->replacement;
}

NOINLINE void packs_choose(struct resources *resources, struct texture *const *textures,
                           size_t count, const PALETTEENTRY *palette)
{
    struct packs *packs = packs_of(resources->watcher);
    packs->active->replacements.draw++;
    for (size_t i = 0; i < count; i++) {
        if (!textures[i])
            continue;
        const struct replacement *found = replacement_for(packs, textures[i], palette);
        bool shown = found && found->image && resources->options->texture_packs;
        if (texture_replace(textures[i], shown ? found->image : NULL, shown ? found->levels : 0))
            *resources->bindings.dirty |= CHANGED_SHADING | CHANGED_LOD;
    }
}

static bool make_room(struct texture_watcher *watcher)
{
    return replacements_yield(&packs_of(watcher)->active->replacements);
}

/* ---- Lifetime ---- */

static void set_watching(struct packs *packs, bool watching)
{
    if (watching == (packs->resources->watcher != NULL))
        return;
    resources_set_watcher(packs->resources, watching ? &packs->watcher : NULL);
}

static bool has_pack(const struct packs *packs)
{
    const struct watch *watch = &packs->active->watch;
    return packs->wants_packs && (!watch->survey_count || watch->survey.index.key_count);
}

static void update_watching(struct packs *packs)
{
    set_watching(packs, packs->active && (packs->wants_dump || has_pack(packs)));
}

static void activate(struct packs *packs)
{
    packs->wants_packs = packs->resources->options->texture_packs;
    packs->wants_dump = packs->resources->options->dump_textures;
    struct active_packs *active =
        packs->wants_packs || packs->wants_dump ? calloc(1, sizeof *active) : NULL;
    if (active && pack_folder_open(&active->folder, packs->wants_dump))
        active->workers = workers_create(WORKERS_BACKGROUND);
    if (!active || !active->workers) {
        if (packs->wants_dump)
            WARN("cannot make the folder octavo-textures beside the game, so nothing is dumped");
        free(active);
        return;
    }

    packs->active = active;
    active->replacements = (struct replacements){ packs->resources, &active->folder,
                                                  active->workers, .now = &packs->now };
    if (packs->wants_dump)
        texture_dump_start(&active->dump, &active->folder, active->workers);
    if (packs->wants_packs)
        watch_start(&active->watch, &active->replacements);
}

static void deactivate(struct packs *packs)
{
    struct active_packs *active = packs->active;
    if (!active)
        return;
    set_watching(packs, false);
    if (packs->wants_packs)
        watch_stop(&active->watch);
    replacements_destroy(&active->replacements);
    texture_dump_stop(&active->dump);
    workers_destroy(active->workers);
    pack_folder_close(&active->folder);
    free(active);
    packs->active = NULL;
}

struct packs *packs_create(struct resources *resources)
{
    struct packs *packs = malloc(sizeof *packs);
    if (!packs)
        return NULL;
    *packs = (struct packs){ { note_write, make_room }, .resources = resources };
    packs->wanted_at = packs->searched_at = packs->now.milliseconds = GetTickCount();
    activate(packs);
    if (packs->active && packs->wants_packs)
        watch_await_first_survey(&packs->active->watch);
    update_watching(packs);
    return packs;
}

void packs_destroy(struct packs *packs)
{
    /* At the end, a worker may have died in the midst of what would be freed here. */
    if (!packs || process_is_ending())
        return;
    deactivate(packs);
    free(packs);
}

/* The game's folder is asked first, since Wine goes through all its names for one that is missing.
 */
static bool folder_may_have_come(struct packs *packs)
{
    if (packs->active || !packs->wants_packs ||
        packs->now.milliseconds - packs->searched_at < FOLDER_SEARCH_MS)
        return false;
    uint64_t before = packs->searched_stamp;
    packs->searched_at = packs->now.milliseconds;
    packs->searched_stamp = game_folder_stamp();
    return packs->searched_stamp != before;
}

static void follow_options(struct packs *packs)
{
    const struct options *options = packs->resources->options;
    if (options->texture_packs)
        packs->wanted_at = packs->now.milliseconds;
    bool comparing = packs->active && packs->wants_packs &&
                     packs->now.milliseconds - packs->wanted_at < COMPARING_MS;
    if ((options->texture_packs || comparing) != packs->wants_packs ||
        options->dump_textures != packs->wants_dump || folder_may_have_come(packs)) {
        deactivate(packs);
        activate(packs);
    }
}

void packs_end_frame(struct packs *packs)
{
    packs->now = (struct moment){ packs->now.frame + 1, GetTickCount() };
    follow_options(packs);
    struct active_packs *active = packs->active;
    if (!active)
        return;

    if (packs->wants_packs)
        watch_advance(&active->watch);
    replacements_advance(&active->replacements);
    texture_dump_advance(&active->dump);
    update_watching(packs);
    /* So that a texture which stays bound is chosen again, and counts as drawn. */
    if (packs->resources->watcher)
        *packs->resources->bindings.dirty |= CHANGED_TEXTURE;
}

int packs_replaced_count(const struct resources *resources)
{
    if (!resources->watcher || !resources->options->texture_packs)
        return -1;
    const struct packs *packs = packs_of(resources->watcher);
    return has_pack(packs) ? (int)packs->active->replacements.image_count : -1;
}
