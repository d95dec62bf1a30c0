#include "survey.h"

#include <stdio.h>
#include <wchar.h>

enum { SOURCES_PER_CHECK = 500 };

struct source {
    struct source *next;
    uint64_t stamp;
    bool is_folder;
    char path[];
};

struct walk {
    struct survey *survey;
    struct pack_folder *folder;
    struct source **last;      /* the sources are also the queue of folders to list */
    struct hash_table targets; /* of the links that were followed */
};

static void add_source(struct walk *walk, const char *path, uint64_t stamp, bool is_folder)
{
    size_t size = strlen(path) + 1;
    struct source *source = calloc(1, sizeof *source + size);
    if (!source) {
        pack_folder_complain(walk->folder, path, CAUSE_NO_MEMORY);
        return;
    }
    source->stamp = stamp;
    source->is_folder = is_folder;
    memcpy(source->path, path, size);
    *walk->last = source;
    walk->last = &source->next;
}

/* Players link to packs that lie elsewhere. Following each target once keeps out of circles. */
static bool is_new_target(struct walk *walk, const wchar_t *link)
{
    BY_HANDLE_FILE_INFORMATION file;
    HANDLE handle = CreateFileW(link, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                                NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (handle == INVALID_HANDLE_VALUE)
        return false;
    bool known = GetFileInformationByHandle(handle, &file);
    CloseHandle(handle);
    if (!known)
        return false;

    DWORD id[] = { file.dwVolumeSerialNumber, file.nFileIndexHigh, file.nFileIndexLow };
    void *entry =
        hash_table_find(&walk->targets, id, sizeof id) ? NULL : memory_copy(id, sizeof id);
    if (entry && hash_table_add(&walk->targets, entry, sizeof id))
        return true;
    free(entry);
    return false;
}

static void take_name(struct walk *walk, const char *path, DWORD attributes)
{
    wchar_t full[PATH_CAPACITY];
    if (!pack_folder_locate(walk->folder, path, full)) {
        pack_folder_complain(walk->folder, path, "its path is too long");
    } else if (attributes & FILE_ATTRIBUTE_DIRECTORY) {
        if (_stricmp(path, DUMP_FOLDER) != 0 &&
            (!(attributes & FILE_ATTRIBUTE_REPARSE_POINT) || is_new_target(walk, full)))
            add_source(walk, path, 0, true);
    } else {
        /* Stamped before it is read, so that no change can fall between the two. */
        if (pack_index_reads(path))
            add_source(walk, path, pack_folder_stamp(walk->folder, path), false);
        pack_index_add(&walk->survey->index, &walk->folder->host, path);
    }
}

static void list_folder(struct walk *walk, struct source *source)
{
    char path[2 * PATH_UTF8_CAPACITY], name[PATH_UTF8_CAPACITY];
    const char *separator = *source->path ? "\\" : "";
    wchar_t pattern[PATH_CAPACITY];
    WIN32_FIND_DATAW found;
    source->stamp = pack_folder_stamp(walk->folder, source->path);
    snprintf(path, sizeof path, "%s%s*", source->path, separator);
    HANDLE search = pack_folder_locate(walk->folder, path, pattern)
                        ? FindFirstFileW(pattern, &found)
                        : INVALID_HANDLE_VALUE;
    if (search == INVALID_HANDLE_VALUE) {
        pack_folder_complain(walk->folder, path, CAUSE_UNREADABLE);
        return;
    }
    do {
        if (wcscmp(found.cFileName, L".") == 0 || wcscmp(found.cFileName, L"..") == 0)
            continue;
        snprintf(path, sizeof path, "%s%s%s", source->path, separator,
                 path_to_utf8(name, found.cFileName));
        if (!pack_index_count_name(&walk->survey->index, &walk->folder->host, path))
            break;
        take_name(walk, path, found.dwFileAttributes);
    } while (!walk->folder->closing && FindNextFileW(search, &found));
    FindClose(search);
}

void survey_take(struct survey *survey, struct pack_folder *folder)
{
    struct walk walk = { survey, folder, .last = &survey->sources };
    is_new_target(&walk, folder->root);
    add_source(&walk, "", 0, true);
    for (struct source *source = survey->sources; source && !folder->closing; source = source->next)
        if (source->is_folder && !survey->index.full)
            list_folder(&walk, source);
        else if (source->is_folder)
            source->stamp = pack_folder_stamp(folder, source->path);
    if (!folder->closing)
        pack_index_finish(&survey->index, &folder->host);
    hash_table_free_entries(&walk.targets);
}

bool survey_is_outdated(struct survey *survey, const struct pack_folder *folder)
{
    struct source *source = survey->next_to_check ? survey->next_to_check : survey->sources;
    for (uint32_t i = 0; source && i < SOURCES_PER_CHECK; i++, source = source->next)
        if (pack_folder_stamp(folder, source->path) != source->stamp)
            return true;
    survey->next_to_check = source;
    return !survey->sources;
}

void survey_free(struct survey *survey)
{
    for (struct source *next, *source = survey->sources; source; source = next) {
        next = source->next;
        free(source);
    }
    pack_index_free(&survey->index);
    *survey = (struct survey){ 0 };
}
