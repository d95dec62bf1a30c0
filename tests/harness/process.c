/* What a test cannot do from its own code: run under the loader lock, or see a process end. */
#include "api.h"

#include <stdio.h>

__declspec(dllexport) void (*mod_callback)(DWORD reason);

HMODULE load_mod(struct fixture *t, void (*callback)(DWORD reason))
{
    mod_callback = callback;
    HMODULE mod = LoadLibraryA("mod.dll");
    REQUIRE(t, mod);
    return mod;
}

HANDLE start_child(struct fixture *t, void (*part)(struct fixture *t))
{
    /* The job ends the child when the test ends, even by a crash. */
    HANDLE job = own_handle(t, CreateJobObjectA(NULL, NULL));
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {
        .BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
    };
    REQUIRE(
        t, SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits));

    char program[MAX_PATH], command[2 * TEST_NAME_SIZE], name[TEST_NAME_SIZE];
    GetModuleFileNameA(NULL, program, sizeof program);
    snprintf(command, sizeof command, "child --part %s %td", test_full_name(t->run.test, name),
             (ptrdiff_t)((uintptr_t)part - (uintptr_t)t->run.test->body));
    STARTUPINFOA startup = { .cb = sizeof startup };
    PROCESS_INFORMATION child;
    REQUIRE(t, CreateProcessA(program, command, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child));
    CloseHandle(child.hThread);
    own_handle(t, child.hProcess);
    REQUIRE(t, AssignProcessToJobObject(job, child.hProcess));
    return child.hProcess;
}

DWORD await_child(HANDLE child)
{
    while (WaitForSingleObject(child, 10) == WAIT_TIMEOUT)
        pump_messages(0);
    DWORD code = STILL_ACTIVE;
    GetExitCodeProcess(child, &code);
    return code;
}
