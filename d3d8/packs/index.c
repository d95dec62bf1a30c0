#include "index.h"

#include "definitions.h"
#include "key.h"

#include <stdio.h>

/* Against archives of absurd names, or of many large texmod.def files. */
enum { MAX_INDEX_MEMORY = 64 << 20, MAX_NAME_SIZE = 4096 };

struct keyed_file {
    uint32_t key, file;
};

/* ---- Names ---- */

enum file_kind { FILE_OTHER, FILE_IMAGE, FILE_DEFINITIONS, FILE_ZIP, FILE_TPF, FILE_OTHER_ARCHIVE };

static bool is_separator(char c)
{
    return c == '/' || c == '\\';
}

static struct span last_part(struct span path)
{
    int start = path.length;
    while (start && !is_separator(path.start[start - 1]))
        start--;
    return span_skip(path, start);
}

static struct span without_extension(struct span name)
{
    int dot = name.length - 1;
    while (dot >= 0 && name.start[dot] != '.')
        dot--;
    return (struct span){ name.start, dot < 0 ? name.length : dot };
}

/* Letter case does not count, and a folder's files come before any longer name. */
static int compare_names(const char *a, const char *b)
{
    while (*a && ascii_lower(*a) == ascii_lower(*b))
        a++, b++;
    return (*a == '/' ? 1 : (uint8_t)ascii_lower(*a)) - (*b == '/' ? 1 : (uint8_t)ascii_lower(*b));
}

static enum file_kind kind_of(struct span path)
{
    static const struct {
        char extension[6];
        uint8_t kind;
    } kinds[] = {
        { ".png", FILE_IMAGE },         { ".dds", FILE_IMAGE }, { ".tga", FILE_IMAGE },
        { ".bmp", FILE_IMAGE },         { ".jpg", FILE_IMAGE }, { ".jpeg", FILE_IMAGE },
        { ".zip", FILE_ZIP },           { ".tpf", FILE_TPF },   { ".7z", FILE_OTHER_ARCHIVE },
        { ".rar", FILE_OTHER_ARCHIVE },
    };
    struct span name = last_part(path);
    /* macOS keeps a file's attributes in a twin with this prefix. */
    if (name.length > 2 && memcmp(name.start, "._", 2) == 0)
        return FILE_OTHER;
    /* Notepad adds an extension, which Explorer then hides. */
    if (text_is_word(name, "texmod.def") || text_is_word(name, "texmod.def.txt"))
        return FILE_DEFINITIONS;
    struct span extension = span_skip(name, without_extension(name).length);
    for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
        if (text_is_word(extension, kinds[i].extension))
            return kinds[i].kind;
    return FILE_OTHER;
}

static bool has_key(struct span path, uint32_t *key)
{
    return key_in_name(without_extension(last_part(path)), key);
}

/* ---- Gathering ---- */

static bool give_up(struct pack_index *index, const struct pack_host *host, const char *name,
                    const char *cause)
{
    if (!index->full)
        host->complain(host->context, name, 0, cause);
    index->full = true;
    return false;
}

static bool charge(struct pack_index *index, const struct pack_host *host, const char *name,
                   size_t size)
{
    if (size > MAX_INDEX_MEMORY - index->memory)
        return give_up(index, host, name,
                       "the packs' names and texmod.def files are over the limit of 64 MiB, so the "
                       "rest are left out too");
    index->memory += size;
    return true;
}

bool pack_index_count_name(struct pack_index *index, const struct pack_host *host, const char *path)
{
    if (++index->names_seen > MAX_PACK_NAMES)
        give_up(index, host, path,
                "the packs are over the limit of 250000 files, so the rest are left out too");
    return !index->full;
}

/* The array, with room for one more. NULL, with the array unchanged, when memory runs out. */
static void *with_room(void *array, uint32_t count, uint32_t *capacity, size_t element_size)
{
    if (count < *capacity)
        return array;
    uint32_t larger = MAX(2 * *capacity, 64U);
    array = realloc(array, larger * element_size);
    if (array)
        *capacity = larger;
    return array;
}

static const char *why_unused(enum file_kind kind)
{
    if (kind == FILE_TPF)
        return "a .tpf is an encrypted ZIP; unpack it with a TPF extractor, and put its images and "
               "texmod.def in a folder here";
    if (kind == FILE_OTHER_ARCHIVE)
        return "only ZIP archives are read; unpack it into a folder here";
    return kind == FILE_ZIP ? "it is an archive in an archive; unpack the outer one" : NULL;
}

static void add_file(struct pack_index *index, const struct pack_host *host, const char *path,
                     struct span inner, const struct zip_entry *entry)
{
    uint32_t key;
    struct span name = entry ? inner : span_of(path);
    enum file_kind kind = kind_of(name);
    if (kind == FILE_OTHER && !has_key(name, &key))
        return;

    struct pack_file *file = pack_file_create(host, path, inner, entry);
    struct pack_file **files =
        with_room(index->files, index->file_count, &index->file_capacity, sizeof *files);
    index->files = files ? files : index->files;
    if (!file || !files) {
        give_up(index, host, path, CAUSE_NO_MEMORY);
    } else if (why_unused(kind)) {
        host->complain(host->context, file->name, 0, why_unused(kind));
    } else if (charge(index, host, file->name, file->size)) {
        files[index->file_count++] = file;
        return;
    }
    free(file);
}

struct listing {
    struct pack_index *index;
    const struct pack_host *host;
    const char *path;
};

static bool add_entry(void *context, struct span name, const struct zip_entry *entry)
{
    const struct listing *listing = context;
    if (!pack_index_count_name(listing->index, listing->host, listing->path))
        return false;
    add_file(listing->index, listing->host, listing->path, name, entry);
    return true;
}

bool pack_index_reads(const char *path)
{
    enum file_kind kind = kind_of(span_of(path));
    return kind == FILE_ZIP || kind == FILE_DEFINITIONS;
}

void pack_index_add(struct pack_index *index, const struct pack_host *host, const char *path)
{
    if (kind_of(span_of(path)) != FILE_ZIP) {
        add_file(index, host, path, span_of(""), NULL);
        return;
    }
    struct reader archive;
    const char *cause = host->open(host->context, path, &archive);
    if (!cause) {
        cause = zip_list(&archive, add_entry, &(struct listing){ index, host, path });
        host->close(&archive);
    }
    if (cause)
        host->complain(host->context, path, 0, cause);
}

/* ---- Keys ---- */

static bool add_key(struct pack_index *index, const struct pack_host *host, uint32_t key,
                    uint32_t file)
{
    struct keyed_file *keys =
        with_room(index->keys, index->key_count, &index->key_capacity, sizeof *keys);
    if (!keys)
        return give_up(index, host, index->files[file]->name, CAUSE_NO_MEMORY);
    index->keys = keys;
    keys[index->key_count++] = (struct keyed_file){ key, file };
    return true;
}

static int compare_name_with_file(const void *name, const void *file)
{
    return compare_names(name, (*(struct pack_file *const *)file)->name);
}

/* Only among the files that were listed, so that no line can lead out of the packs. */
static struct pack_file **find_beside(const struct pack_index *index, const char *neighbour,
                                      struct span name)
{
    char path[MAX_NAME_SIZE];
    size_t folder_length = last_part(span_of(neighbour)).start - neighbour;
    if (folder_length + name.length >= sizeof path)
        return NULL;
    memcpy(path, neighbour, folder_length);
    for (int i = 0; i < name.length; i++)
        path[folder_length + i] = is_separator(name.start[i]) ? '/' : name.start[i];
    path[folder_length + name.length] = 0;
    return bsearch(path, index->files, index->file_count, sizeof *index->files,
                   compare_name_with_file);
}

/* TexMod writes the whole path on the artist's machine, so leading folders go until it fits. */
static struct pack_file **find_defined(const struct pack_index *index, const char *definitions,
                                       struct span name)
{
    enum { MAX_FOLDERS_TRIED = 16 };
    for (int tries = 0; name.length && tries < MAX_FOLDERS_TRIED; tries++) {
        struct pack_file **found = find_beside(index, definitions, name);
        if (found)
            return found;
        name = span_skip(name, span_find(name, "/\\") + 1);
    }
    return NULL;
}

static const char *check_definitions_size(const void *context, const uint8_t *head, uint64_t size)
{
    (void)context;
    (void)head;
    return size > MAX_DEFINITIONS_SIZE ? "it is too large: the limit is 4 MiB" : NULL;
}

static void add_definitions(struct pack_index *index, const struct pack_host *host,
                            const struct pack_file *file, const char *text)
{
    for (struct definition line = { 0 }; definition_next(&text, &line);) {
        struct pack_file **image = line.valid ? find_defined(index, file->name, line.name) : NULL;
        if (image) {
            add_key(index, host, line.key, (uint32_t)(image - index->files));
            continue;
        }
        char cause[300] = "it does not read 0x1234ABCD|file name";
        if (line.valid)
            snprintf(cause, sizeof cause, "there is no image called \"%.*s\" beside it",
                     SPAN_ARGUMENTS(line.name));
        host->complain(host->context, file->name, line.line, cause);
    }
}

static void read_definitions(struct pack_index *index, const struct pack_host *host,
                             const struct pack_file *file)
{
    /* Charged ahead, or damaged ones could be inflated without end. */
    if (!charge(index, host, file->name, MIN(file->entry.size, MAX_DEFINITIONS_SIZE)))
        return;
    struct file_contents contents;
    const char *cause = pack_file_read(host, file, check_definitions_size, NULL, &contents);
    if (!cause && (file->archived || charge(index, host, file->name, contents.size))) {
        struct text text;
        if (text_decode(&text, contents.bytes, contents.size, host->widen_text)) {
            add_definitions(index, host, file, text.utf8);
            text_free(&text);
        } else {
            cause = CAUSE_NO_MEMORY;
        }
    }
    free(contents.bytes);
    if (cause)
        host->complain(host->context, file->name, 0, cause);
}

static int compare_files(const void *first, const void *second)
{
    const struct pack_file *a = *(struct pack_file *const *)first;
    const struct pack_file *b = *(struct pack_file *const *)second;
    int order = compare_names(a->name, b->name);
    return order ? order : strcmp(a->name, b->name);
}

static int compare_keys(const void *first, const void *second)
{
    const struct keyed_file *a = first, *b = second;
    return (a->key > b->key) - (a->key < b->key);
}

static void keep_last_names(struct pack_index *index)
{
    qsort(index->keys, index->key_count, sizeof *index->keys, compare_keys);
    struct keyed_file *kept = index->keys;
    for (uint32_t i = 1; i < index->key_count; i++) {
        if (index->keys[i].key != kept->key)
            *++kept = index->keys[i];
        kept->file = MAX(kept->file, index->keys[i].file);
    }
    index->key_count = (uint32_t)(kept + 1 - index->keys);
}

/* An artist's layered original beside its PNG is no mistake, but alone it is. */
static void explain_other_types(const struct pack_index *index, const struct pack_host *host)
{
    for (uint32_t i = 0, key; i < index->file_count; i++) {
        struct span name = span_of(index->files[i]->name);
        if (kind_of(name) == FILE_OTHER && has_key(name, &key) && !pack_index_find(index, key) &&
            last_part(name).start[0] != '.')
            host->complain(host->context, name.start, 0,
                           "its name does not end in .png, .dds, .tga, .bmp or .jpg");
    }
}

void pack_index_finish(struct pack_index *index, const struct pack_host *host)
{
    if (!index->file_count)
        return;
    qsort(index->files, index->file_count, sizeof *index->files, compare_files);
    for (uint32_t i = 0, key; i < index->file_count; i++) {
        struct span name = span_of(index->files[i]->name);
        enum file_kind kind = kind_of(name);
        if (kind == FILE_DEFINITIONS)
            read_definitions(index, host, index->files[i]);
        else if (kind == FILE_IMAGE && has_key(name, &key))
            add_key(index, host, key, i);
    }
    if (index->key_count)
        keep_last_names(index);
    explain_other_types(index, host);
}

const struct pack_file *pack_index_find(const struct pack_index *index, uint32_t key)
{
    if (!index->key_count)
        return NULL;
    const struct keyed_file *found = bsearch(&(struct keyed_file){ key, 0 }, index->keys,
                                             index->key_count, sizeof *found, compare_keys);
    return found ? index->files[found->file] : NULL;
}

void pack_index_free(struct pack_index *index)
{
    for (uint32_t i = 0; i < index->file_count; i++)
        free(index->files[i]);
    free(index->files);
    free(index->keys);
    *index = (struct pack_index){ 0 };
}
