/* usage: scale.exe
 *
 * Prints the time per item for as many draws, textures, state blocks and shaders as a large game
 * has, and for ten times as many. Fails if any takes more than twice as long there. */
#include "bench.h"

#include <math.h>
#include <stdio.h>

enum { FACTOR = 10, ROUNDS = 3, PHASES = 4, MOST_ITEMS = 50000 };

static IDirect3DTexture8 *textures[MOST_ITEMS];
static DWORD handles[MOST_ITEMS];

static void draw_quad(unsigned i)
{
    struct flat_vertex quad[6];
    put_small_quad(quad, i, 0);
    DEV(SetVertexShader, FLAT_FVF);
    DEV(DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, quad, sizeof quad[0]);
}

static void draw_object(unsigned i)
{
    draw_lit_object(i, 0);
}

static void create_texture(unsigned i)
{
    textures[i] = make_texture(i, 16, 0, D3DFMT_A8R8G8B8);
}

static void draw_texture(unsigned i)
{
    DEV(SetTexture, 0, (IDirect3DBaseTexture8 *)textures[i]);
    draw_quad(i);
}

static void release_texture(unsigned i)
{
    IDirect3DTexture8_Release(textures[i]);
}

static void record_block(unsigned i)
{
    DEV(BeginStateBlock);
    set_look(i % 4);
    DEV(SetRenderState, D3DRS_TEXTUREFACTOR, i);
    DEV(EndStateBlock, &handles[i]);
}

static void apply_block(unsigned i)
{
    DEV(ApplyStateBlock, handles[i]);
    draw_quad(i);
}

static void delete_block(unsigned i)
{
    DEV(DeleteStateBlock, handles[i]);
}

/* No two are alike, in any round, so none is found in a cache. */
static void create_shader(unsigned i)
{
    static unsigned made;
    DWORD tint = bits((float)++made * 0x1p-20F);
    /* clang-format off */
    const DWORD tokens[] = {
        0xffff0101,
        0x51, 0xa00f0000, tint, tint, tint, tint, /* def c0, ...    */
        0x05, 0x800f0000, 0x90e40000, 0xa0e40000, /* mul r0, v0, c0 */
        0xffff};
    /* clang-format on */
    DEV(CreatePixelShader, tokens, &handles[i]);
}

static void draw_shader(unsigned i)
{
    DEV(SetPixelShader, handles[i]);
    draw_quad(i);
}

static void delete_shader(unsigned i)
{
    DEV(DeletePixelShader, handles[i]);
}

struct phase {
    const char *name;
    void (*step)(unsigned item);
};

static const struct subject {
    const char *name;
    unsigned usual;
    struct phase phases[PHASES];
} subjects[] = {
    { "draws", 10000, { { "one frame", draw_object } } },
    { "textures",
      2000,
      { { "create", create_texture },
        { "first draw", draw_texture },
        { "draw", draw_texture },
        { "release", release_texture } } },
    { "blocks",
      5000,
      { { "record", record_block }, { "apply", apply_block }, { "delete", delete_block } } },
    { "shaders",
      1000,
      { { "create", create_shader },
        { "first draw", draw_shader },
        { "draw", draw_shader },
        { "delete", delete_shader } } },
};

/* One frame that takes a step for each item, until it has left the GPU. In microseconds an item. */
static double time_phase(const struct phase *phase, unsigned count)
{
    static IDirect3DSurface8 *pixel;
    IDirect3DSurface8 *back;
    if (!pixel)
        DEV(CreateImageSurface, 1, 1, D3DFMT_X8R8G8B8, &pixel);
    DEV(GetRenderTarget, &back);

    double start = now_ms();
    DEV(BeginScene);
    for (unsigned i = 0; i < count; i++)
        phase->step(i);
    DEV(EndScene);
    DEV(CopyRects, back, &((RECT){ 0, 0, 1, 1 }), 1, pixel, NULL);
    double elapsed = now_ms() - start;

    IDirect3DSurface8_Release(back);
    present();
    return 1e3 * elapsed / count;
}

/* Lowers `best` to this round's times. The usual size is repeated, so that both sizes run equally
 * long and are equally exposed to whatever else the machine is doing. */
static void run_round(const struct subject *subject, unsigned factor, double best[PHASES])
{
    double times[PHASES] = { 0 };
    for (unsigned repeat = 0; repeat < FACTOR / factor; repeat++)
        for (int i = 0; i < PHASES && subject->phases[i].step; i++)
            times[i] += time_phase(&subject->phases[i], subject->usual * factor) * factor / FACTOR;
    for (int i = 0; i < PHASES; i++)
        best[i] = best[i] > 0 ? fmin(best[i], times[i]) : times[i];
}

static bool measure(const struct subject *subject)
{
    double best[2][PHASES] = { { 0 } };
    for (int round = 0; round < ROUNDS; round++) {
        run_round(subject, 1, best[0]);
        run_round(subject, FACTOR, best[1]);
    }

    bool holds = true;
    for (int i = 0; i < PHASES && subject->phases[i].step; i++) {
        double ratio = best[1][i] / best[0][i];
        printf("%-9s %-11s %7u %10.2f %10.2f %6.2f\n", subject->name, subject->phases[i].name,
               subject->usual, best[0][i], best[1][i], ratio);
        holds &= ratio <= 2;
    }
    fflush(stdout);
    return holds;
}

int main(void)
{
    create_device(CreateWindowA("static", "scale", WS_POPUP | WS_VISIBLE, 0, 0, 64, 48, NULL, NULL,
                                NULL, NULL),
                  D3DCREATE_HARDWARE_VERTEXPROCESSING, D3DSWAPEFFECT_DISCARD);
    make_assets();

    printf("%-21s %7s %10s %10s %6s\n", "microseconds an item", "items", "usual", "ten times",
           "ratio");
    bool holds = true;
    for (size_t i = 0; i < ARRAY_SIZE(subjects); i++)
        holds &= measure(&subjects[i]);
    TerminateProcess(GetCurrentProcess(), !holds); /* tearing down is not part of the measurement */
}
