#include "loading.h"

#include "files.h"
#include "hash_table.h"
#include "log.h"
#include "paths.h"

#include <stdarg.h>
#include <stdio.h>
#include <windows.h>

enum { REPORT_CAPACITY = 32 << 10, SETTINGS_LINE_CAPACITY = 1000 };

/* Games call Direct3DCreate8 many times, so the lines are gathered, and logged only if they differ
 * from the last ones. */
struct report {
    size_t length;
    char lines[REPORT_CAPACITY]; /* each ends with a zero */
};

struct workspace {
    struct report report;
    union {
        struct file_bytes file;
        wchar_t variable[SETTINGS_MAX_SIZE / sizeof(wchar_t) + 1];
    };
};

static const enum option_source file_sources[] = { SOURCE_PLAYER, SOURCE_GAME, SOURCE_FALLBACK };

/* ---- The log ---- */

LOG_FORMAT(2) static void note(struct report *report, const char *format, ...)
{
    size_t room = sizeof report->lines - report->length;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(report->lines + report->length, room, format, arguments);
    va_end(arguments);
    if ((size_t)length < room)
        report->length += length + 1;
}

static void note_complaint(void *report, const char *message)
{
    note(report, "%s", message);
}

static void publish(struct report *report, const struct options *options)
{
    static LONG last;
    char in_force[SETTINGS_LINE_CAPACITY];
    settings_show(options, in_force, sizeof in_force);
    note(report, "Options: %s", in_force[0] ? in_force : "the defaults");
    log_tracing = options->trace;

    LONG hash = (LONG)hash_bytes(report->lines, report->length);
    if (InterlockedExchange(&last, hash) == hash)
        return;
    for (size_t i = 0; i < report->length; i += strlen(report->lines + i) + 1)
        log_info("%s", report->lines + i);
}

static bool open_log(wchar_t *path, const void *context)
{
    (void)context;
    return log_open(path);
}

/* ---- Reading ---- */

static void read_profile(struct option_sources *sources, struct report *report)
{
    wchar_t path[PATH_CAPACITY];
    char text[PATH_UTF8_CAPACITY];
    if (!path_of_game(path))
        return;
    note(report, "Game: %s", path_to_utf8(text, path));

    const struct profile *profile = sources->profile = profile_find(text);
    if (!profile)
        return;
    note(report, "Profile: %s (%s)", profile->game, profile->settings);
    struct settings_source source = { "profile", SETTINGS_LIST, note_complaint, report, NULL };
    settings_read(&sources->settings[SOURCE_PROFILE], &source, profile->settings,
                  strlen(profile->settings));
}

static void explain_missing_file(struct report *report, const char *name, wchar_t *path)
{
    if (wcslen(path) + sizeof ".txt" <= PATH_CAPACITY &&
        GetFileAttributesW(wcscat(path, L".txt")) != INVALID_FILE_ATTRIBUTES)
        note(report, "%s.txt: ignored, because of the .txt at the end of its name", name);
}

/* A file that cannot be read changes nothing. */
static void read_file(struct option_sources *sources, enum option_source which,
                      struct workspace *work)
{
    wchar_t path[PATH_CAPACITY];
    char text[PATH_UTF8_CAPACITY];
    if (!option_file_path(path, which))
        return;
    const char *name = which == SOURCE_PLAYER ? "octavo.ini for all games"
                       : which == SOURCE_GAME ? "octavo.ini"
                                              : "octavo.ini in application data";
    bool busy;
    uint64_t stamp = option_file_stamp(path, &busy);
    uint32_t error = option_file_read(&work->file, path);
    /* An editor's hold on the file ends without a new stamp. */
    if (error != ERROR_SHARING_VIOLATION)
        sources->file_stamps[which] = stamp;
    if (stamp && which != SOURCE_GAME)
        note(&work->report, "%s: %s", name, path_to_utf8(text, path));

    struct settings settings = { 0 };
    struct settings_source source = { name, SETTINGS_FILE, note_complaint, &work->report,
                                      option_file_widen };
    if (error)
        note(&work->report, "%s: ignored, because it cannot be read (Windows error %u)", name,
             error);
    else if (settings_read(&settings, &source, work->file.bytes, work->file.size))
        sources_replace(sources, which, &settings);
    if (!stamp)
        explain_missing_file(&work->report, name, path);
}

/* A value too long for the buffer gives its own length, which settings_read refuses unread. */
static void read_variable(struct option_sources *sources, struct workspace *work)
{
    wchar_t *buffer = work->variable;
    buffer[0] = 0xFEFF; /* a byte-order mark, so that the encoding is not guessed */
    DWORD length =
        1 + GetEnvironmentVariableW(L"OCTAVO_CONFIG", buffer + 1, ARRAY_SIZE(work->variable) - 1);
    struct settings_source source = { "OCTAVO_CONFIG", SETTINGS_LIST, note_complaint, &work->report,
                                      NULL };
    settings_read(&sources->settings[SOURCE_VARIABLE], &source, buffer, length * sizeof *buffer);
}

/* The menu's changes belong to the process: many games make a new device for each resolution. */
static struct {
    SRWLOCK lock;
    uint32_t version;
    struct settings settings;
    bool unsaved[MAX_OPTIONS];
} shared;

void options_share_changes(struct option_sources *sources)
{
    AcquireSRWLockExclusive(&shared.lock);
    sources->menu_version = ++shared.version;
    shared.settings = sources->settings[SOURCE_MENU];
    memcpy(shared.unsaved, sources->unsaved, sizeof shared.unsaved);
    ReleaseSRWLockExclusive(&shared.lock);
    log_tracing = sources->merged.trace;
}

bool options_take_shared_changes(struct option_sources *sources)
{
    AcquireSRWLockShared(&shared.lock);
    bool newer = sources->menu_version != shared.version;
    if (newer) {
        sources->menu_version = shared.version;
        sources->settings[SOURCE_MENU] = shared.settings;
        memcpy(sources->unsaved, shared.unsaved, sizeof shared.unsaved);
    }
    ReleaseSRWLockShared(&shared.lock);
    if (newer)
        sources_merge(sources);
    return newer;
}

static void gather(struct option_sources *sources, bool logs)
{
    struct workspace *work = calloc(1, sizeof *work);
    if (!work) {
        WARN("no memory to read the options, so the defaults apply");
        sources_merge(sources);
        return;
    }

    note(&work->report, "Octavo %s, %d-bit", OCTAVO_VERSION, (int)sizeof(void *) * 8);
    read_profile(sources, &work->report);
    for (size_t i = 0; i < ARRAY_SIZE(file_sources); i++)
        read_file(sources, file_sources[i], work);
    read_variable(sources, work);
    options_take_shared_changes(sources);
    sources_merge(sources);
    if (logs)
        publish(&work->report, &sources->merged);
    free(work);
}

void options_load(struct option_sources *sources)
{
    path_try_output(L"octavo.log", open_log, NULL);
    gather(sources, true);
}

bool options_peek(struct options *options)
{
    struct option_sources *sources = calloc(1, sizeof *sources);
    if (!sources)
        return false;
    gather(sources, false);
    *options = sources->merged;
    free(sources);
    return true;
}

static bool file_has_changed(const uint64_t *stamps, enum option_source which)
{
    wchar_t path[PATH_CAPACITY];
    bool busy;
    return option_file_path(path, which) && option_file_stamp(path, &busy) != stamps[which] &&
           !busy;
}

bool options_files_changed(const uint64_t stamps[SOURCE_COUNT])
{
    for (size_t i = 0; i < ARRAY_SIZE(file_sources); i++)
        if (file_has_changed(stamps, file_sources[i]))
            return true;
    return false;
}

static void read_file_again(struct option_sources *sources, enum option_source which)
{
    struct workspace *work = calloc(1, sizeof *work);
    if (!work)
        return;
    note(&work->report, "A file of options has changed.");
    read_file(sources, which, work);
    publish(&work->report, &sources->merged);
    free(work);
    if (sources->menu_version)
        options_share_changes(sources);
}

bool options_refresh(struct option_sources *sources)
{
    bool changed = options_take_shared_changes(sources);
    for (size_t i = 0; i < ARRAY_SIZE(file_sources); i++) {
        if (file_has_changed(sources->file_stamps, file_sources[i])) {
            read_file_again(sources, file_sources[i]);
            changed = true;
        }
    }
    return changed;
}

/* ---- Saving ---- */

/* Once there is a fallback it outranks the game's file, so later changes go there too. */
static enum option_source choose_file(wchar_t *path)
{
    if (option_file_path(path, SOURCE_FALLBACK) &&
        GetFileAttributesW(path) != INVALID_FILE_ATTRIBUTES)
        return SOURCE_FALLBACK;
    if (option_file_path(path, SOURCE_GAME) && !option_file_is_read_only(path))
        return SOURCE_GAME;
    return option_file_path(path, SOURCE_FALLBACK) ? SOURCE_FALLBACK : SOURCE_NONE;
}

static struct settings unsaved_changes(const struct option_sources *sources,
                                       enum option_source file)
{
    struct settings changes = { .values = sources->merged };
    for (size_t i = 0; i < option_count; i++) {
        if (!sources->unsaved[i])
            continue;
        /* A line of a file that cannot be written can only be outranked. */
        bool stays = file != SOURCE_GAME && sources->settings[SOURCE_GAME].states[i];
        changes.states[i] = stays ? SETTING_GIVEN : sources->settings[SOURCE_MENU].states[i];
    }
    return changes;
}

/* From the file as it is now, which may have been edited a moment ago. */
static const char *change_file(const wchar_t *path, const struct settings *changes, uint32_t *error)
{
    struct file_bytes *old = malloc(2 * sizeof *old);
    if (!old)
        return "memory ran out";
    struct file_bytes *new = old + 1;
    *error = option_file_read(old, path);
    const char *failure =
        *error ? "the file cannot be read" : settings_rewrite(new, old, changes, option_file_widen);
    if (!failure)
        *error = option_file_write(path, new);
    free(old);
    return failure ? failure : *error ? "the file cannot be replaced" : NULL;
}

struct save_result options_save(struct option_sources *sources)
{
    wchar_t path[PATH_CAPACITY] = L"";
    char text[PATH_UTF8_CAPACITY];
    uint32_t error = 0;
    enum option_source file = choose_file(path);
    struct settings changes = unsaved_changes(sources, file);
    const char *failure =
        file == SOURCE_NONE ? "no folder can be written to" : change_file(path, &changes, &error);

    struct save_result result = { .saved = !failure };
    if (failure) {
        snprintf(result.message, sizeof result.message,
                 error ? "Not saved: %s (Windows error %u)" : "Not saved: %s", failure, error);
    } else {
        snprintf(result.message, sizeof result.message, "Saved in %s",
                 file == SOURCE_GAME ? "octavo.ini"
                                     : "application data, since the game's folder is read-only");
        memset(sources->unsaved, false, sizeof sources->unsaved);
        read_file_again(sources, file);
    }
    log_info("%s: %s", result.message, path_to_utf8(text, path));
    return result;
}
