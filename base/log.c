#include "log.h"

#include "fpu.h"
#include "hash_table.h"
#include "host_process.h"

#include <stdarg.h>
#include <stdio.h>
#include <windows.h>

enum {
    LINE_CAPACITY = 1024,
    SIZE_LIMIT = 1 << 20,
    TRACE_SIZE_LIMIT = 256 << 20,

    /* Telling a site's messages apart means formatting them, so a busy site is only sampled. */
    HITS_EXAMINED = 256,
    SAMPLING_INTERVAL = 1021, /* a prime, so as not to fall in step with a frame's calls */
    LINES_PER_SITE = 24,
    REMEMBERED_LINES = 8192,
};

struct line {
    char text[LINE_CAPACITY];
    size_t length;
};

bool log_tracing;

static struct {
    SRWLOCK lock;
    HANDLE file;
    uint64_t size;
    bool full, explained;
    uint32_t seen[REMEMBERED_LINES]; /* hashes, by open addressing; at most half are taken */
    uint32_t seen_count;
} sink = { .lock = SRWLOCK_INIT };

/* As a process ends there is one thread left, and the lock's holder may have been killed. */
static void lock_sink(void)
{
    if (!process_is_ending())
        AcquireSRWLockExclusive(&sink.lock);
}

static void unlock_sink(void)
{
    if (!process_is_ending())
        ReleaseSRWLockExclusive(&sink.lock);
}

/* A game may unload and load the DLL: what it logged before is still part of this run. */
static uint64_t size_from_this_run(const wchar_t *path)
{
    WIN32_FILE_ATTRIBUTE_DATA file;
    FILETIME started, exited, kernel, user;
    if (!GetFileAttributesExW(path, GetFileExInfoStandard, &file) ||
        !GetProcessTimes(GetCurrentProcess(), &started, &exited, &kernel, &user) ||
        CompareFileTime(&file.ftLastWriteTime, &started) < 0)
        return 0;
    return (uint64_t)file.nFileSizeHigh << 32 | file.nFileSizeLow;
}

static HANDLE open_shared(const wchar_t *path, DWORD access, DWORD disposition)
{
    HANDLE file = CreateFileW(path, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                              NULL, disposition, FILE_ATTRIBUTE_NORMAL, NULL);
    return file == INVALID_HANDLE_VALUE ? NULL : file;
}

static void open_file(const wchar_t *path)
{
    sink.size = size_from_this_run(path);
    if (!sink.size) {
        HANDLE emptied = open_shared(path, GENERIC_WRITE, CREATE_ALWAYS);
        if (!emptied)
            return;
        CloseHandle(emptied);
    }
    /* Appending keeps lines whole when two processes share the file. */
    sink.file = open_shared(path, FILE_APPEND_DATA, OPEN_ALWAYS);
}

bool log_open(const wchar_t *path)
{
    lock_sink();
    if (!sink.file)
        open_file(path);
    bool open = sink.file != NULL;
    unlock_sink();
    return open;
}

__attribute__((destructor)) static void close_on_unload(void)
{
    if (sink.file)
        CloseHandle(sink.file);
    sink.file = NULL;
}

static void append(const char *text, size_t length)
{
    DWORD written;
    WriteFile(sink.file, text, (DWORD)length, &written, NULL);
    sink.size += length;
}

static void append_within_limit(const struct line *line)
{
    static const char notice[] = "The log is full: nothing more is written.\n";
    uint64_t limit = log_tracing ? TRACE_SIZE_LIMIT : SIZE_LIMIT;
    if (!sink.file || sink.full)
        return;
    sink.full = sink.size + line->length + sizeof notice > limit;
    if (!sink.full)
        append(line->text, line->length);
    else if (sink.size + sizeof notice <= limit)
        append(notice, sizeof notice - 1);
}

static void write_line(const struct line *line)
{
    lock_sink();
    append_within_limit(line);
    unlock_sink();
}

/* Finishes a line that starts with `line->length` characters. Long ones are cut. */
static void finish_line(struct line *line, const char *format, va_list arguments)
{
    FPU_MASKED;
    size_t room = sizeof line->text - line->length;
    int wanted = vsnprintf(line->text + line->length, room, format, arguments);
    line->length += MIN((size_t)MAX(wanted, 0), room - 1);
    for (size_t i = 0; i < line->length; i++)
        if ((unsigned char)line->text[i] < ' ')
            line->text[i] = ' ';
    line->text[line->length++] = '\n';
}

/* Whether the line is new. Call with the lock held. */
static bool remember(const struct line *line)
{
    if (sink.seen_count == REMEMBERED_LINES / 2)
        return true;
    uint32_t hash = MAX((uint32_t)hash_bytes(line->text, line->length), 1U);
    for (uint32_t i = hash;; i++) {
        uint32_t *slot = &sink.seen[i % REMEMBERED_LINES];
        if (*slot == hash)
            return false;
        if (!*slot) {
            *slot = hash;
            sink.seen_count++;
            return true;
        }
    }
}

static bool worth_formatting(struct log_site *site)
{
    /* Not a locked increment: a count lost between two threads does no harm. */
    uint32_t hits = __atomic_load_n(&site->hits, __ATOMIC_RELAXED);
    __atomic_store_n(&site->hits, hits + 1, __ATOMIC_RELAXED);
    return log_tracing || hits < HITS_EXAMINED || hits % SAMPLING_INTERVAL == 0;
}

static void explain_refusals(void)
{
#define EXPLANATION                                                                          \
    "A refused call is a slip of the game's, and changes nothing. Games make many, and run " \
    "well all the same. Lines that begin with ERROR are the ones to look at first.\n"
    static const struct line line = { EXPLANATION, sizeof EXPLANATION - 1 };
    if (sink.file && !sink.explained) {
        sink.explained = true;
        append_within_limit(&line);
    }
}

void log_info(const char *format, ...)
{
    struct line line;
    line.length = 0;
    va_list arguments;
    va_start(arguments, format);
    finish_line(&line, format, arguments);
    va_end(arguments);
    write_line(&line);
}

void log_once(struct log_site *site, const char *format, ...)
{
    if (!worth_formatting(site))
        return;
    static const char *const weights[] = {
        [LOG_HARMLESS] = "Harmless", [LOG_REFUSED] = "Refused", [LOG_ERROR] = "ERROR"
    };
    struct line line;
    line.length = (size_t)snprintf(line.text, sizeof line.text,
                                   "%s: %.100s: ", weights[site->weight], site->function);
    va_list arguments;
    va_start(arguments, format);
    finish_line(&line, format, arguments);
    va_end(arguments);

    lock_sink();
    if (site->weight == LOG_REFUSED)
        explain_refusals();
    if (log_tracing) {
        append_within_limit(&line);
    } else if (sink.file && site->lines < LINES_PER_SITE && remember(&line)) {
        site->lines++;
        append_within_limit(&line);
    }
    unlock_sink();
}

void log_trace(const char *function, const char *format, ...)
{
    struct line line;
    line.length = (size_t)snprintf(line.text, sizeof line.text, "[%04lx] %.100s ",
                                   GetCurrentThreadId(), function);
    va_list arguments;
    va_start(arguments, format);
    finish_line(&line, format, arguments);
    va_end(arguments);
    write_line(&line);
}
