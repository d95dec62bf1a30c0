/* Gathers the options from their three sources, and starts the log. */
#include "hash_table.h"
#include "log.h"
#include "paths.h"
#include "profiles.h"
#include "settings.h"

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

static void publish(const struct report *report)
{
    static LONG last;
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

static void read_profile(struct options *options, struct report *report)
{
    wchar_t path[PATH_CAPACITY];
    char text[PATH_UTF8_CAPACITY];
    if (!path_of_game(path))
        return;
    note(report, "Game: %s", path_to_utf8(text, path));

    const struct profile *profile = profile_find(text);
    if (!profile)
        return;
    note(report, "Profile: %s (%s)", profile->game, profile->settings);
    struct settings_source source = { "profile", SETTINGS_LIST, note_complaint, report, NULL };
    settings_read(options, &source, profile->settings, strlen(profile->settings));
}

static size_t widen(const void *bytes, size_t size, uint16_t *out)
{
    return MultiByteToWideChar(CP_ACP, 0, bytes, (int)size, out, (int)size);
}

static void explain_missing_file(struct report *report, DWORD error)
{
    wchar_t path[PATH_CAPACITY];
    if (error != ERROR_FILE_NOT_FOUND)
        note(report, "octavo.ini: ignored, because it cannot be read (Windows error %lu)", error);
    else if (path_beside_game(path, L"octavo.ini.txt") &&
             GetFileAttributesW(path) != INVALID_FILE_ATTRIBUTES)
        note(report, "octavo.ini.txt: ignored, because of the .txt at the end of its name");
}

/* `buffer` has room for more than SETTINGS_MAX_SIZE, so that a larger file shows. */
static void read_file(struct options *options, struct report *report, void *buffer, DWORD capacity)
{
    wchar_t path[PATH_CAPACITY];
    if (!path_beside_game(path, L"octavo.ini"))
        return;
    HANDLE file =
        CreateFileW(path, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                    NULL, OPEN_EXISTING, 0, NULL);
    DWORD size;
    struct settings_source source = { "octavo.ini", SETTINGS_FILE, note_complaint, report, widen };
    if (file != INVALID_HANDLE_VALUE && ReadFile(file, buffer, capacity, &size, NULL))
        settings_read(options, &source, buffer, size);
    else
        explain_missing_file(report, GetLastError());
    if (file != INVALID_HANDLE_VALUE)
        CloseHandle(file);
}

/* A value too long for the buffer gives its own length, which settings_read refuses unread. */
static void read_variable(struct options *options, struct report *report, wchar_t *buffer,
                          DWORD capacity)
{
    buffer[0] = 0xFEFF; /* a byte-order mark, so that the encoding is not guessed */
    DWORD length = 1 + GetEnvironmentVariableW(L"OCTAVO_CONFIG", buffer + 1, capacity - 1);
    struct settings_source source = { "OCTAVO_CONFIG", SETTINGS_LIST, note_complaint, report,
                                      NULL };
    settings_read(options, &source, buffer, length * sizeof *buffer);
}

void options_load(struct options *options)
{
    path_try_output(L"octavo.log", open_log, NULL);
    settings_set_defaults(options);

    struct workspace {
        struct report report;
        wchar_t source[SETTINGS_MAX_SIZE / sizeof(wchar_t) + 1];
    } *work = calloc(1, sizeof *work);
    if (!work) {
        WARN("no memory to read the options, so the defaults apply");
        return;
    }

    struct report *report = &work->report;
    note(report, "Octavo %s, %d-bit", OCTAVO_VERSION, (int)sizeof(void *) * 8);
    read_profile(options, report);
    read_file(options, report, work->source, sizeof work->source);
    read_variable(options, report, work->source, ARRAY_SIZE(work->source));

    char in_force[SETTINGS_LINE_CAPACITY];
    settings_show(options, in_force, sizeof in_force);
    note(report, "Options: %s", in_force[0] ? in_force : "the defaults");
    log_tracing = options->trace;
    publish(report);
    free(work);
}
