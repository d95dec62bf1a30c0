#include "dump.h"

#include "log.h"
#include "png_writer.h"

#include <stdio.h>
#include <wchar.h>

/* Beyond this the game waits, so that a level's textures do not fill its address space. */
enum { MAX_BACKLOG = 32 << 20 };
enum { PALETTE_COLORS = 256 };

/* The first level. Faces and slices lie below each other, and come out so. */
struct snapshot {
    struct rows rows;
    uint32_t width, height, layers;
    size_t size;
    PALETTEENTRY palette[PALETTE_COLORS];
    uint8_t bytes[];
};

struct dump_file {
    uint32_t key;
    uint32_t series; /* 0 once a second one has shown the same texels */
    bool withdrawn;
    struct dump_file *next;

    struct job job;
    const struct texture_dump *dump;
    struct snapshot *snapshot;
    bool created; /* in this run */
};

static bool locate(const struct dump_file *file, const char *extension, wchar_t *out)
{
    char path[sizeof file->dump->game + 32];
    snprintf(path, sizeof path, DUMP_FOLDER "\\%s_0x%08X.%s", file->dump->game, file->key,
             extension);
    return pack_folder_locate(file->dump->folder, path, out);
}

/* ---- Colours ---- */

static void look_up_row(uint32_t *out, const uint8_t *in, const struct snapshot *snapshot)
{
    uint32_t bytes = snapshot->rows.format->block_bytes;
    for (uint32_t x = 0; x < snapshot->width; x++, in += bytes) {
        PALETTEENTRY entry = snapshot->palette[in[0]];
        out[x] = D3DCOLOR_ARGB(0U + (bytes == 2 ? in[1] : entry.peFlags), entry.peRed,
                               entry.peGreen, entry.peBlue);
    }
}

/* As unsigned colours, negative values have become 0. They are put in again, around 128. */
static void center_signed_channels(uint32_t *out, struct rows from, uint32_t width)
{
    static const uint8_t places[] = { 16, 8, 0, 24 };
    enum { RUN = 256 };
    uint8_t values[RUN][4];
    const struct rows to = { format_find(D3DFMT_Q8W8V8U8), values[0], sizeof values, 0 };
    for (uint32_t x = 0; x < width; x++) {
        if (x % RUN == 0) {
            convert_rows(&to, &from, MIN(width - x, RUN), 1);
            from.data += MIN(width - x, RUN) * from.format->block_bytes;
        }
        FOR_EACH_BIT(channel, from.format->signed_channels & 15)
            out[x] = (out[x] & ~(0xffU << places[channel])) | (values[x % RUN][channel] ^ 0x80U)
                                                                  << places[channel];
    }
}

static void convert_layer(uint32_t *out, const struct snapshot *snapshot, uint32_t layer)
{
    struct rows from = snapshot->rows;
    const struct format *format = from.format;
    from.data += layer * from.slice_pitch;
    const struct rows to = { format_find(D3DFMT_A8R8G8B8), (uint8_t *)out,
                             snapshot->width * sizeof *out, 0 };
    if (!format->paletted)
        convert_rows(&to, &from, snapshot->width, snapshot->height);

    for (uint32_t y = 0; !format->decode && y < snapshot->height; y++) {
        if (format->paletted)
            look_up_row(out, from.data, snapshot);
        else if (format->signed_channels)
            center_signed_channels(out, from, snapshot->width);
        /* Alpha alone samples as black. */
        for (uint32_t x = 0; format->id == D3DFMT_A8 && x < snapshot->width; x++)
            out[x] &= 0xff000000;
        out += snapshot->width;
        from.data += from.pitch;
    }
}

static void *encode(const struct snapshot *snapshot, size_t *size)
{
    size_t layer_texels = (size_t)snapshot->width * snapshot->height;
    uint32_t *pixels = calloc(layer_texels * snapshot->layers, sizeof *pixels);
    if (!pixels)
        return NULL;
    for (uint32_t layer = 0; layer < snapshot->layers; layer++)
        convert_layer(pixels + layer * layer_texels, snapshot, layer);
    void *png =
        png_encode(pixels, snapshot->width, snapshot->height * snapshot->layers, true, size);
    free(pixels);
    return png;
}

/* ---- Files ---- */

/* Under another name first, so that a game which quits leaves no half of a picture. */
static void write_png(struct job *job)
{
    struct dump_file *file = CONTAINER_OF(job, struct dump_file, job);
    wchar_t path[PATH_CAPACITY], unfinished[PATH_CAPACITY];
    if (!locate(file, "png", path) || !locate(file, "tmp", unfinished) ||
        GetFileAttributesW(path) != INVALID_FILE_ATTRIBUTES)
        return;
    size_t size;
    void *png = encode(file->snapshot, &size);
    file->created = png && path_write_file(unfinished, png, size) && MoveFileW(unfinished, path);
    if (!file->created) {
        WARN("cannot write the texture 0x%08X to octavo-textures\\dump: error %lu", file->key,
             png ? GetLastError() : (DWORD)ERROR_OUTOFMEMORY);
        DeleteFileW(unfinished);
    }
    free(png);
}

static struct snapshot *take_snapshot(struct texture *texture, const PALETTEENTRY *palette)
{
    const struct level *top = &texture->faces[0].levels[0];
    uint32_t faces = texture_face_count(texture);
    size_t face_size = (size_t)top->slice_pitch * texture->depth;
    struct snapshot *snapshot = malloc(sizeof *snapshot + faces * face_size);
    if (!snapshot)
        return GIVE_UP(NULL, "no memory to dump a %ux%u texture", texture->width, texture->height);
    *snapshot = (struct snapshot){
        .rows = { texture->format, snapshot->bytes, top->pitch, top->slice_pitch },
        .width = texture->width,
        .height = texture->height,
        .layers = faces * texture->depth,
        .size = sizeof *snapshot + faces * face_size,
    };
    memcpy(snapshot->palette, palette, sizeof snapshot->palette);
    for (uint32_t face = 0; face < faces; face++) {
        struct rows rows = snapshot->rows;
        rows.data += face * face_size;
        if (FAILED(level_read(&texture->faces[face].levels[0], &top->whole, &rows))) {
            free(snapshot);
            return NULL;
        }
    }
    return snapshot;
}

/* Frees the texels of finished files, and finishes files until the backlog is within `limit`. */
static void reduce_backlog(struct texture_dump *dump, size_t limit)
{
    while (dump->first && (dump->backlog > limit || !job_is_pending(&dump->first->job))) {
        struct dump_file *file = dump->first;
        workers_finish(dump->workers, &file->job);
        dump->first = file->next;
        dump->backlog -= file->snapshot->size;
        free(file->snapshot);
        file->snapshot = NULL;
    }
}

static struct dump_file *add_file(struct texture_dump *dump, uint32_t key)
{
    struct dump_file *file = malloc(sizeof *file);
    if (file)
        *file = (struct dump_file){ .key = key, .job.run = write_png, .dump = dump };
    if (file && hash_table_add(&dump->files, file, sizeof key))
        return file;
    free(file);
    return NULL;
}

void texture_dump_add(struct texture_dump *dump, struct texture *texture, uint32_t key,
                      uint32_t series, const PALETTEENTRY *palette)
{
    struct dump_file *file = hash_table_find(&dump->files, &key, sizeof key);
    if (file && !file->withdrawn) {
        file->series = file->series == series ? series : 0;
        return;
    }
    /* A withdrawn file may still be in the queue. */
    reduce_backlog(dump, file && file->snapshot ? 0 : MAX_BACKLOG);
    struct snapshot *snapshot = take_snapshot(texture, palette);
    if (snapshot && !file)
        file = add_file(dump, key);
    if (!snapshot || !file) {
        free(snapshot);
        return;
    }

    file->series = series;
    file->withdrawn = false;
    file->snapshot = snapshot;
    file->next = NULL;
    *(dump->first ? &dump->last->next : &dump->first) = file;
    dump->last = file;
    dump->backlog += snapshot->size;
    workers_add(dump->workers, &file->job, JOB_SOMETIME);
}

void texture_dump_withdraw(struct texture_dump *dump, uint32_t series)
{
    struct dump_file *file;
    for (uint32_t cursor = 0; (file = hash_table_next(&dump->files, &cursor));) {
        if (file->series != series || file->withdrawn)
            continue;
        workers_cancel(dump->workers, &file->job);
        wchar_t path[PATH_CAPACITY];
        if (file->created && locate(file, "png", path))
            DeleteFileW(path);
        file->created = false;
        file->withdrawn = true;
    }
}

void texture_dump_start(struct texture_dump *dump, const struct pack_folder *folder,
                        struct workers *workers)
{
    wchar_t path[PATH_CAPACITY];
    char name[PATH_UTF8_CAPACITY] = "GAME.EXE";
    const wchar_t *separator = path_of_game(path) ? wcsrchr(CharUpperW(path), L'\\') : NULL;
    if (separator)
        path_to_utf8(name, separator + 1);
    snprintf(dump->game, sizeof dump->game, "%.*s", (int)sizeof dump->game - 1, name);
    dump->folder = folder;
    dump->workers = workers;
    if (pack_folder_locate(folder, DUMP_FOLDER, path))
        CreateDirectoryW(path, NULL);
}

void texture_dump_advance(struct texture_dump *dump)
{
    reduce_backlog(dump, MAX_BACKLOG);
}

void texture_dump_stop(struct texture_dump *dump)
{
    reduce_backlog(dump, 0);
    hash_table_free_entries(&dump->files);
}
