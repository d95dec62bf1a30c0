/* Shader handles, declarations, and what creation refuses. */
#include "members.h"
#include "support/assemble.h"

#include <string.h>

#define POSITION D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3)

static const DWORD position_only[] = { POSITION, D3DVSD_END() };
static const char passes_v6[] = "vs.1.1; mov oPos, v0; mov oD0, v6";

static void draw_colored_triangle(struct fixture *t, D3DCOLOR color)
{
    const struct {
        float x, y, z;
        D3DCOLOR color;
    } vertices[] = { { -1, -1, 0, color }, { -1, 3, 0, color }, { 3, -1, 0, color } };
    draw_vertices(t, D3DPT_TRIANGLELIST, 1, vertices, sizeof *vertices);
}

TEST(handles_are_never_fvf_codes_and_die_harmlessly)
{
    DWORD current, size, vertex = make_vertex_shader(t, position_only, NULL);
    DWORD pixel = make_pixel_shader(t, "ps.1.4; mov r0, c0");
    EXPECT(t, "", vertex & D3DFVF_RESERVED0);
    DEVICE(t, GetVertexShader, &current);
    EXPECT_EQ(t, "creation selects nothing", current, 0);

    DEVICE(t, SetVertexShader, vertex);
    DEVICE(t, SetPixelShader, pixel);
    DEVICE(t, DeleteVertexShader, vertex);
    DEVICE(t, DeletePixelShader, pixel);
    DEVICE(t, GetVertexShader, &current);
    EXPECT_EQ(t, "", current, 0);
    DEVICE(t, GetPixelShader, &current);
    EXPECT_EQ(t, "", current, 0);

    DEVICE(t, SetVertexShader, D3DFVF_XYZ);
    EXPECT_REFUSED(t, SetVertexShader, vertex);
    EXPECT_REFUSED(t, DeleteVertexShader, vertex);
    EXPECT_REFUSED(t, DeleteVertexShader, D3DFVF_XYZ);
    EXPECT_REFUSED(t, GetVertexShaderDeclaration, vertex, NULL, &size);
    EXPECT_REFUSED(t, GetVertexShaderFunction, D3DFVF_XYZ, NULL, &size);
    EXPECT_REFUSED(t, SetPixelShader, pixel);
    EXPECT_REFUSED(t, DeletePixelShader, pixel);
    EXPECT_REFUSED(t, GetPixelShaderFunction, pixel, NULL, &size);
    DEVICE(t, GetVertexShader, &current);
    EXPECT_EQ(t, "", current, D3DFVF_XYZ);
}

static void expect_tokens(struct fixture *t, const char *row,
                          HRESULT(WINAPI *get)(IDirect3DDevice8 *, DWORD, void *, DWORD *),
                          DWORD handle, const DWORD *tokens, DWORD expected_size)
{
    DWORD size = 0, copy[64];
    EXPECT_HR(t, row, get(t->device, handle, NULL, &size), D3D_OK);
    EXPECT_EQ(t, row, size, expected_size);
    size = expected_size - 1;
    EXPECT_HR(t, row, get(t->device, handle, copy, &size), D3DERR_INVALIDCALL);
    EXPECT_EQ(t, row, size, expected_size - 1);
    size = expected_size;
    EXPECT_HR(t, row, get(t->device, handle, copy, &size), D3D_OK);
    EXPECT_BYTES(t, row, copy, tokens, expected_size);
}

TEST(tokens_read_back_unchanged, TAG_X32)
{
    static const DWORD declaration[] = { D3DVSD_NOP(), POSITION, D3DVSD_CONST(1, 1), ~0U, 0,
                                         ~0U,          0,        D3DVSD_END() };
    static const DWORD function[] = { 0xFFFE0101, 0x0001FFFE, 0xFFFF, 1,
                                      0xC00F0000, 0x90E40000, 0xFFFF };
    static const char pixel_text[] = "ps.1.2; tex t0; dp4 r0, t0, c0";
    const IDirect3DDevice8Vtbl *methods = t->device->lpVtbl;

    DWORD vertex, size = 1;
    DEVICE(t, CreateVertexShader, declaration, function, &vertex, 0);
    expect_tokens(t, "declaration", methods->GetVertexShaderDeclaration, vertex, declaration,
                  sizeof declaration);
    expect_tokens(t, "vertex function", methods->GetVertexShaderFunction, vertex, function,
                  sizeof function);
    expect_tokens(t, "pixel function", methods->GetPixelShaderFunction,
                  make_pixel_shader(t, pixel_text), assemble(pixel_text).tokens,
                  assemble(pixel_text).count * sizeof(DWORD));
    DEVICE(t, GetVertexShaderFunction, make_vertex_shader(t, position_only, NULL), NULL, &size);
    EXPECT_EQ(t, "no function", size, 0);
}

TEST(declared_constants_load_with_the_shader, TAG_PIXEL)
{
    const DWORD declaration[] = { POSITION, D3DVSD_CONST(5, 1), float_bits(1), float_bits(0.2F), 0,
                                  0,        D3DVSD_END() };
    static const float blue[4] = { 0, 0, 1, 0 };
    DWORD shader = make_vertex_shader(t, declaration, "vs.1.1; mov oPos, v0; mov oD0, c5"), block;

    for (int time = 0; time < 2; time++) {
        DEVICE(t, SetVertexShader, shader);
        draw_colored_triangle(t, 0);
        EXPECT_RGB(t, "once set", read_center_pixel(t), 0xFF3300, 1);
        DEVICE(t, SetVertexShaderConstant, 5, blue, 1);
        draw_colored_triangle(t, 0);
        EXPECT_RGB(t, "overwritten", read_center_pixel(t), 0x0000FF, 1);
    }

    DEVICE(t, BeginStateBlock);
    DEVICE(t, SetVertexShader, shader);
    DEVICE(t, EndStateBlock, &block);
    DEVICE(t, ApplyStateBlock, block);
    draw_colored_triangle(t, 0);
    EXPECT_RGB(t, "set by a block", read_center_pixel(t), 0xFF3300, 1);
}

TEST(a_declaration_alone_feeds_the_fixed_function, TAG_PIXEL)
{
    static const DWORD colored[] = { POSITION, D3DVSD_REG(D3DVSDE_DIFFUSE, D3DVSDT_D3DCOLOR),
                                     D3DVSD_END() };
    static const DWORD flat_normal[] = { POSITION, D3DVSD_REG(D3DVSDE_NORMAL, D3DVSDT_FLOAT2),
                                         D3DVSD_END() };
    DWORD handle;
    EXPECT_REFUSED(t, CreateVertexShader, flat_normal, NULL, &handle, 0);
    make_vertex_shader(t, flat_normal, "vs.1.1; mov oPos, v0");

    set_state(t, D3DRS_LIGHTING, FALSE);
    DEVICE(t, SetVertexShader, make_vertex_shader(t, colored, NULL));
    draw_colored_triangle(t, 0xFF123456);
    EXPECT_RGB(t, "", read_center_pixel(t), 0x123456, 0);
}

/* More formats than the device keeps decoded, each with its colour at another offset. */
TEST(many_formats_in_turn, TAG_PIXEL)
{
    set_state(t, D3DRS_LIGHTING, FALSE);
    for (DWORD step = 0; step < 200; step++) {
        DWORD betas = random_below(t, 6), color = random_u32(t);
        float vertices[3][16] = { { -1, -1 }, { -1, 3 }, { 3, -1 } };
        for (int i = 0; i < 3; i++)
            memcpy(&vertices[i][3 + betas], &color, sizeof color);
        DWORD position = betas ? D3DFVF_XYZRHW + 2 * betas : D3DFVF_XYZ;
        DEVICE(t, SetVertexShader, position | D3DFVF_DIFFUSE | random_below(t, 32) << 16);
        draw_vertices(t, D3DPT_TRIANGLELIST, 1, vertices, sizeof *vertices);
        EXPECT_RGB(t, ROW("step %lu", step), read_center_pixel(t), color, 0);
    }
}

TEST(refusals_are_logged_with_position_and_reason, TAG_OCTAVO | TAG_ALONE)
{
    DWORD handle;
    EXPECT_REFUSED(t, CreatePixelShader, NULL, &handle);
    EXPECT_REFUSED(t, CreatePixelShader, assemble("ps.1.1; tex t0; mov r0, r1").tokens, &handle);
    EXPECT_REFUSED(t, CreateVertexShader, position_only, assemble("ps.1.1; mov r0, v0").tokens,
                   &handle, 0);
    EXPECT_REFUSED(t, CreateVertexShader, position_only, assemble(passes_v6).tokens, &handle, 0);
    EXPECT_REFUSED(t, CreateVertexShader, NULL, assemble(passes_v6).tokens, &handle, 0);

    const char *log = read_log(t);
    EXPECT_CONTAINS(t, "", log, "pixel shader, token 3: r1 is read before it is written");
    EXPECT_CONTAINS(t, "", log,
                    "vertex shader, token 0: 0xffff0101 does not start a vertex shader");
    EXPECT_CONTAINS(t, "", log, "declaration, token 2: v6 is missing");
}

TEST(tokens_that_run_into_unreadable_memory, TAG_OCTAVO | TAG_X32)
{
    enum { PAGE = 4096 };
    DWORD *page = VirtualAlloc(NULL, 2 * PAGE, MEM_RESERVE, PAGE_NOACCESS), handle;
    REQUIRE(t, page && VirtualAlloc(page, PAGE, MEM_COMMIT, PAGE_READWRITE));
    DWORD *last = page + PAGE / sizeof *page - 4;
    EXPECT_REFUSED(t, CreateVertexShader, last, NULL, &handle, 0);
    last[0] = D3DPS_VERSION(1, 1);
    EXPECT_REFUSED(t, CreatePixelShader, last, &handle);
    last[1] = 0x0100FFFE; /* a long comment */
    EXPECT_REFUSED(t, CreatePixelShader, last, &handle);
    EXPECT_REFUSED(t, CreatePixelShader, last + 4, &handle);
    VirtualFree(page, 0, MEM_RELEASE);
}

TEST(the_declaration_option_mends_only_what_lacks_a_register, TAG_OCTAVO | TAG_PIXEL,
     .config = "declaration=v0 float3, v6 color")
{
    static const DWORD with_v5[] = { POSITION, D3DVSD_REG(5, D3DVSDT_D3DCOLOR), D3DVSD_END() };
    DEVICE(t, SetVertexShader, make_vertex_shader(t, with_v5, passes_v6));
    draw_colored_triangle(t, 0xFF804020);
    EXPECT_RGB(t, "mended", read_center_pixel(t), 0x804020, 0);

    DEVICE(t, SetVertexShader, make_vertex_shader(t, with_v5, "vs.1.1; mov oPos, v0; mov oD0, v5"));
    draw_colored_triangle(t, 0xFF204080);
    EXPECT_RGB(t, "left alone", read_center_pixel(t), 0x204080, 0);
}
