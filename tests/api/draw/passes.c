/* Octavo reorders render passes. Whatever a game does between its targets, each draw must see what
 * the calls before it left: here every target is of one colour, which a model keeps track of. */
#include "cells.h"

enum { TARGETS = 7, SMALL = 16, ROUNDS = 60 };

struct model {
    IDirect3DSurface8 *back, *depth, *surfaces[TARGETS];
    IDirect3DTexture8 *textures[TARGETS + 1]; /* the last is an ordinary one */
    D3DCOLOR colors[TARGETS + 1], cells[CELL_COUNT];
    unsigned cell_count;
};

/* Target 0 is as large as the back buffer. */
static LONG side_of(unsigned target)
{
    return target ? SMALL : TARGET_SIZE;
}

static void draw_inverse(struct fixture *t, IDirect3DTexture8 *texture, RECT area)
{
    set_texture(t, 0, texture);
    draw_rect(t, area, 0.5F, 0);
}

static void show(struct fixture *t, struct model *m, unsigned source)
{
    DEVICE(t, SetRenderTarget, m->back, m->depth);
    draw_inverse(t, m->textures[source], cell_area(m->cell_count));
    m->cells[m->cell_count++] = ~m->colors[source];
}

static void take_step(struct fixture *t, struct model *m, unsigned target, bool calm)
{
    unsigned source = random_below(t, TARGETS + 1), kind = random_below(t, calm ? 6 : 9);
    D3DCOLOR color = random_u32(t);
    if (kind < 6)
        DEVICE(t, SetRenderTarget, m->surfaces[target], random_below(t, 8) ? NULL : m->depth);
    if (kind < 4) {
        DEVICE(t, Clear, 0, NULL, D3DCLEAR_TARGET, color, 1, 0);
        m->colors[target] = color;
    }
    if (kind >= 2 && kind < 6) {
        source = kind % 2 && (!calm || source != target) ? source : TARGETS;
        draw_inverse(t, m->textures[source], (RECT){ 0, 0, side_of(target), side_of(target) });
        m->colors[target] = ~m->colors[source];
    } else if (kind == 6) {
        fill_level(t, m->textures[TARGETS], 0, &color);
        m->colors[TARGETS] = color;
    } else if (kind > 6 && target && source % TARGETS && source != target) {
        DEVICE(t, CopyRects, m->surfaces[source], NULL, 0, m->surfaces[target], NULL);
        m->colors[target] = m->colors[source];
    }
    if (random_below(t, 3))
        show(t, m, random_below(t, 2) ? target : source);
}

TEST(any_order_of_targets_draws_as_it_was_called, TAG_PIXEL | TAG_OCTAVO)
{
    struct model m = { 0 };
    DEVICE(t, GetRenderTarget, &m.back);
    DEVICE(t, GetDepthStencilSurface, &m.depth);
    own(t, m.back);
    own(t, m.depth);
    for (unsigned i = 0; i < TARGETS; i++) {
        DEVICE(t, CreateTexture, side_of(i), side_of(i), 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8,
               D3DPOOL_DEFAULT, &m.textures[i]);
        own(t, m.textures[i]);
        REQUIRE_OK(t, IDirect3DTexture8_GetSurfaceLevel(m.textures[i], 0, &m.surfaces[i]));
        DEVICE(t, SetRenderTarget, own(t, m.surfaces[i]), NULL);
        clear_target(t, 0);
    }
    m.textures[TARGETS] = make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &m.colors[TARGETS]);
    set_stage(t, 0, D3DTSS_COLOROP, D3DTOP_SELECTARG1);
    set_stage(t, 0, D3DTSS_COLORARG1, D3DTA_TEXTURE | D3DTA_COMPLEMENT);

    for (unsigned round = 0; round < ROUNDS; round++) {
        m.cell_count = 0;
        for (unsigned step = 0; m.cell_count < CELL_COUNT; step++)
            take_step(t, &m, (round % 2 ? step : random_u32(t)) % TARGETS, round % 4 < 2);
        struct picture picture = read_surface(t, m.back);
        for (unsigned cell = 0; cell < CELL_COUNT; cell++)
            EXPECT_RGB(t, ROW("round %u, cell %u", round, cell),
                       pixel_at(picture, cell_area(cell).left + 1, cell_area(cell).top + 1),
                       m.cells[cell], 0);
    }
}
