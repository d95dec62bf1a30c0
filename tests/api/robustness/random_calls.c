/* No sequence of calls crashes the DLL, hangs it or upsets the validation layer, and the device
 * still draws afterwards. TEST_SEED chooses other sequences; the option `trace` logs the calls. */
#include "caller.h"

#include <float.h>
#include <stdio.h>
#include <xmmintrin.h>

enum { MOST_ACTIONS = 64, THREADS = 4, CALLS = 6000 };

struct campaign {
    struct pool pool;
    const struct action *actions[MOST_ACTIONS];
    atomic_uint successes[MOST_ACTIONS];
    unsigned action_count, total_weight;
};

struct worker {
    struct caller caller;
    struct campaign *campaign;
    unsigned calls;
    bool unmasks; /* floating-point exceptions, around each call */
    FILE *log;    /* if every failure is to be found there */
};

static bool is_documented(HRESULT result)
{
    enum { FACILITY_DIRECT3D = 0x876 };
    return result == D3D_OK || result == S_FALSE || result == E_FAIL || result == E_OUTOFMEMORY ||
           result == E_NOINTERFACE || result == E_POINTER || result == E_INVALIDARG ||
           HRESULT_FACILITY(result) == FACILITY_DIRECT3D;
}

static unsigned choose_action(struct caller *c, const struct campaign *campaign)
{
    unsigned i = 0;
    for (unsigned left = random_below(c, campaign->total_weight);
         left >= campaign->actions[i]->weight; i++)
        left -= campaign->actions[i]->weight;
    return i;
}

/* The other two are answers to questions. */
static bool is_refusal(HRESULT result)
{
    return FAILED(result) && result != D3DERR_NOTFOUND && result != D3DERR_NOTAVAILABLE;
}

/* Since the last look. The lines of the trace begin with their thread in brackets. */
static bool has_logged_a_reason(FILE *log)
{
    bool found = false;
    fseek(log, 0, SEEK_CUR); /* which forgets the end of the file */
    for (char line[2048]; fgets(line, sizeof line, log);)
        found |= line[0] != '[';
    return found;
}

/* Those that Delphi unmasks, of the x87 and of SSE. One that traps ends the test as a crash. */
static HRESULT perform_unmasked(struct caller *c, const struct action *action)
{
    const unsigned masked = _EM_INEXACT | _EM_UNDERFLOW | _EM_DENORMAL;
    _clearfp();
    _controlfp(masked, _MCW_EM);
    unsigned sse = _mm_getcsr() & ~(_MM_MASK_INVALID | _MM_MASK_DIV_ZERO | _MM_MASK_OVERFLOW);
    _mm_setcsr(sse);
    HRESULT result = action->perform(c);
    bool kept = (_controlfp(0, 0) & _MCW_EM & ~_EM_DENORMAL) == (masked & ~_EM_DENORMAL) &&
                !((_mm_getcsr() ^ sse) & _MM_MASK_MASK);
    _controlfp(_MCW_EM, _MCW_EM);
    _mm_setcsr(sse | _MM_MASK_MASK);
    EXPECT(c->t, ROW("the masks after %s", action->name), kept);
    return result;
}

/* What succeeds depends on how threads interleave, so they go on for a while until all has. */
static bool goes_on(const struct worker *worker, unsigned call)
{
    bool untried = false;
    for (unsigned i = 0; i < worker->campaign->action_count; i++)
        untried |= !worker->campaign->successes[i];
    return call < worker->calls * (untried ? 10 : 1);
}

static DWORD WINAPI work(void *parameter)
{
    struct worker *worker = parameter;
    struct caller *c = &worker->caller;
    for (unsigned call = 0; goes_on(worker, call); call++) {
        unsigned i = choose_action(c, worker->campaign);
        const struct action *action = worker->campaign->actions[i];
        c->results.pointer = NULL;
        HRESULT result = worker->unmasks ? perform_unmasked(c, action) : action->perform(c);
        return_borrowed(c);
        EXPECT(c->t, ROW("call %u, %s, gave %#lx", call, action->name, result),
               is_documented(result));
        if (worker->log)
            EXPECT(c->t, ROW("call %u, %s, gave %#lx", call, action->name, result),
                   has_logged_a_reason(worker->log) || !is_refusal(result));
        worker->campaign->successes[i] += SUCCEEDED(result);
    }
    return 0;
}

static struct campaign *start_campaign(struct fixture *t)
{
    struct campaign *campaign = scratch(t, sizeof *campaign);
    const struct action *lists[] = { state_actions, resource_actions, draw_actions };
    for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
        for (const struct action *action = lists[i]; action->name; action++) {
            REQUIRE(t, campaign->action_count < MOST_ACTIONS);
            campaign->actions[campaign->action_count++] = action;
            campaign->total_weight += action->weight;
        }
    }

    struct caller *c = scratch(t, sizeof *c);
    c->run.random = random_u32(t);
    campaign->pool.noise = scratch(t, NOISE_SIZE);
    for (size_t i = 0; i < NOISE_SIZE / sizeof(float); i++)
        campaign->pool.noise[i] = any_float(c);
    return campaign;
}

static struct worker *make_worker(struct fixture *t, struct campaign *campaign, unsigned workers)
{
    struct worker *worker = scratch(t, sizeof *worker);
    worker->caller.run.random = random_u32(t);
    worker->caller.t = t;
    worker->caller.pool = &campaign->pool;
    worker->caller.alone = workers == 1;
    worker->campaign = campaign;
    worker->calls = CALLS / workers;
    return worker;
}

static void end_campaign(struct fixture *t, struct campaign *campaign)
{
    for (unsigned i = 0; i < campaign->action_count; i++)
        EXPECT(t, campaign->actions[i]->name, campaign->successes[i] > 0);

    empty_pool(&campaign->pool);
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    DEVICE(t, Reset, &parameters);
    clear_target(t, 0);
    set_state(t, D3DRS_LIGHTING, FALSE);
    draw_full_quad(t, 0.5F, 0xFF336699);
    EXPECT_EQ(t, "afterwards", count_pixels(read_target(t), 0x336699, 0),
              TARGET_SIZE * TARGET_SIZE);
}

TEST(from_one_thread_that_traps, TAG_OCTAVO | TAG_SLOW | TAG_ALONE)
{
    replace_device(t, D3DCREATE_MIXED_VERTEXPROCESSING, NULL);
    struct campaign *campaign = start_campaign(t);
    struct worker *worker = make_worker(t, campaign, 1);
    worker->unmasks = true;
    work(worker);
    end_campaign(t, campaign);
}

TEST(every_refusal_is_explained, TAG_OCTAVO | TAG_SLOW | TAG_NO_VALIDATION, .config = "trace=on")
{
    struct campaign *campaign = start_campaign(t);
    struct worker *worker = make_worker(t, campaign, 1);
    REQUIRE(t, (worker->log = fopen("octavo.log", "rb")));
    work(worker);
    fclose(worker->log);
    end_campaign(t, campaign);
}

static void call_from_several_threads(struct fixture *t, DWORD behavior)
{
    replace_device(t, D3DCREATE_MIXED_VERTEXPROCESSING | behavior, NULL);
    struct campaign *campaign = start_campaign(t);
    HANDLE threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        threads[i] = CreateThread(NULL, 0, work, make_worker(t, campaign, THREADS), 0, NULL);
        REQUIRE(t, threads[i]);
    }
    while (WaitForMultipleObjects(THREADS, threads, TRUE, 50) == WAIT_TIMEOUT)
        pump_messages(0);
    for (int i = 0; i < THREADS; i++)
        CloseHandle(threads[i]);
    end_campaign(t, campaign);
}

TEST(from_several_threads, TAG_OCTAVO | TAG_SLOW | TAG_ALONE)
{
    call_from_several_threads(t, D3DCREATE_MULTITHREADED);
}

TEST(from_undeclared_threads, TAG_OCTAVO | TAG_SLOW | TAG_ALONE)
{
    call_from_several_threads(t, 0);
}
