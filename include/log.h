/* The log that a player attaches to a report. Bounded in size. Any thread may write to it. */
#pragma once
#include "util.h"

#ifdef __clang__
#define LOG_FORMAT(index) __attribute__((format(printf, index, (index) + 1)))
#else
#define LOG_FORMAT(index) __attribute__((format(gnu_printf, index, (index) + 1)))
#endif

/* How much a line matters to a player. */
enum log_weight {
    LOG_HARMLESS, /* the call did what the game could expect, or only asked a question */
    LOG_REFUSED,  /* the call was wrong; it changed nothing, and the game was told */
    LOG_ERROR,    /* something that the game may fairly ask for could not be done */
};

/* One per place in the source, so that a call refused every frame is logged once. */
struct log_site {
    const char *function;
    enum log_weight weight;
    uint32_t hits;
    uint32_t lines;
};

extern bool log_tracing;

/* Starts the file afresh, unless this process has written to it before. It stays open until the
 * DLL is unloaded, and later calls succeed without effect. Until then, messages are dropped. */
bool log_open(const wchar_t *path);

/* Each of these writes one line, in UTF-8. */
LOG_FORMAT(1) void log_info(const char *format, ...);
LOG_FORMAT(2) __attribute__((cold)) void log_once(struct log_site *site, const char *format, ...);
LOG_FORMAT(2) __attribute__((cold)) void log_trace(const char *function, const char *format, ...);

#define LOG_ONCE(weight, ...)                                      \
    __extension__({                                                \
        static struct log_site site_ = { __func__, weight, 0, 0 }; \
        log_once(&site_, __VA_ARGS__);                             \
    })

#define NOTE(...) LOG_ONCE(LOG_HARMLESS, __VA_ARGS__)
#define WARN(...) LOG_ONCE(LOG_ERROR, __VA_ARGS__)

/* These log the reason and yield the result: `return REFUSE(D3DERR_INVALIDCALL, "why");` */
#define EXCUSE(result, ...) (NOTE(__VA_ARGS__), (result))
#define REFUSE(result, ...) (LOG_ONCE(LOG_REFUSED, __VA_ARGS__), (result))
#define GIVE_UP(result, ...) (WARN(__VA_ARGS__), (result))

#define TRACE(...) (UNLIKELY(log_tracing) ? log_trace(__func__, __VA_ARGS__) : (void)0)
