/* Prints where a test program crashed. The runner turns each "@frame" into a function and a line.
 */
#include <windows.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_frame(const char *address)
{
    HMODULE module;
    char path[MAX_PATH];
    DWORD flags =
        GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
    if (GetModuleHandleExA(flags, address, &module) &&
        GetModuleFileNameA(module, path, sizeof path))
        printf("@frame %s %zx\n", strrchr(path, '\\') + 1,
               (size_t)(address - (const char *)module));
}

static LONG WINAPI report_crash(EXCEPTION_POINTERS *exception)
{
    const EXCEPTION_RECORD *record = exception->ExceptionRecord;
    if (record->ExceptionCode == EXCEPTION_ILLEGAL_INSTRUCTION)
        printf("crash: trapped on undefined behaviour\n");
    else if (record->ExceptionCode == EXCEPTION_ACCESS_VIOLATION)
        printf("crash: bad access to %#zx\n", (size_t)record->ExceptionInformation[1]);
    else
        printf("crash: exception %#lx\n", record->ExceptionCode);
    print_frame(record->ExceptionAddress);

    void *frames[32];
    WORD count = CaptureStackBackTrace(0, ARRAYSIZE(frames), frames, NULL);
    WORD first = 0;
    while (first < count && frames[first] != record->ExceptionAddress)
        first++;
    for (int i = first + 1; i < count; i++)
        print_frame((const char *)frames[i] - 1); /* within the call, not after it */
    fflush(stdout);
    TerminateProcess(GetCurrentProcess(), 3);
    return EXCEPTION_EXECUTE_HANDLER;
}

__attribute__((constructor)) static void watch_for_crashes(void)
{
    SetUnhandledExceptionFilter(report_crash);
    _set_error_mode(_OUT_TO_STDERR); /* a failed assertion must not wait in a dialog */
}
