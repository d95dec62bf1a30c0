/* The lake: a mirror image in a render target, rippled by a vs 1.1 and a ps 1.4 shader. */
#include "demo.h"

/* Shader tokens: a register to write, with its mask, and one to read, with its swizzle. */
#define TO(file, index, mask) (0x80000000 | D3DSPR_##file | (index) | (mask))
#define FROM(file, index, swizzle) (0x80000000 | D3DSPR_##file | (index) | (swizzle))
#define SWIZZLE(x, y, z, w) (D3DVS_X_##x | D3DVS_Y_##y | D3DVS_Z_##z | D3DVS_W_##w)
#define SAME D3DVS_NOSWIZZLE
#define ALL D3DSP_WRITEMASK_ALL
#define XY (D3DSP_WRITEMASK_0 | D3DSP_WRITEMASK_1)
#define XYZ (XY | D3DSP_WRITEMASK_2)

enum { TO_SCREEN = 0, TO_MIRROR = 4, EYE = 8, ONE, SCALE_A, DRIFT_A, SCALE_B, DRIFT_B };
enum { STRENGTH, DEEP_COLOR };

static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                     D3DVSD_END() };

/* clang-format off */
static const DWORD vertex_code[] = {
    D3DVS_VERSION(1, 1),
    D3DSIO_M4x4, TO(RASTOUT, D3DSRO_POSITION, ALL), FROM(INPUT, 0, SAME),
                 FROM(CONST, TO_SCREEN, SAME),
    D3DSIO_M4x4, TO(TEXCRDOUT, 0, ALL), FROM(INPUT, 0, SAME), FROM(CONST, TO_MIRROR, SAME),
    /* Two layers of ripples drift across each other. */
    D3DSIO_MUL, TO(TEMP, 0, ALL), FROM(INPUT, 0, SWIZZLE(X, Z, Y, W)), FROM(CONST, SCALE_A, SAME),
    D3DSIO_ADD, TO(TEXCRDOUT, 1, ALL), FROM(TEMP, 0, SAME), FROM(CONST, DRIFT_A, SAME),
    D3DSIO_MUL, TO(TEMP, 0, ALL), FROM(INPUT, 0, SWIZZLE(X, Z, Y, W)), FROM(CONST, SCALE_B, SAME),
    D3DSIO_ADD, TO(TEXCRDOUT, 2, ALL), FROM(TEMP, 0, SAME), FROM(CONST, DRIFT_B, SAME),
    /* Water reflects more at a glancing angle: oD0 = 1 - the sine of that angle. */
    D3DSIO_ADD, TO(TEMP, 0, ALL), FROM(CONST, EYE, SAME), FROM(INPUT, 0, SAME | D3DSPSM_NEG),
    D3DSIO_DP3, TO(TEMP, 1, ALL), FROM(TEMP, 0, SAME), FROM(TEMP, 0, SAME),
    D3DSIO_RSQ, TO(TEMP, 1, ALL), FROM(TEMP, 1, SWIZZLE(W, W, W, W)),
    D3DSIO_MAD, TO(ATTROUT, 0, ALL), FROM(TEMP, 0, SWIZZLE(Y, Y, Y, Y) | D3DSPSM_NEG),
                FROM(TEMP, 1, SAME), FROM(CONST, ONE, SAME),
    D3DVS_END(),
};

static const DWORD pixel_code[] = {
    D3DPS_VERSION(1, 4),
    D3DSIO_TEXCOORD, TO(TEMP, 0, XY), FROM(TEXTURE, 0, SWIZZLE(X, Y, W, W) | D3DSPSM_DW),
    D3DSIO_TEX, TO(TEMP, 1, ALL), FROM(TEXTURE, 1, SAME),
    D3DSIO_TEX, TO(TEMP, 2, ALL), FROM(TEXTURE, 2, SAME),
    D3DSIO_ADD, TO(TEMP, 1, XYZ), FROM(TEMP, 1, D3DSPSM_SIGN | SAME),
                FROM(TEMP, 2, D3DSPSM_SIGN | SAME),
    D3DSIO_MAD, TO(TEMP, 1, XY), FROM(TEMP, 1, SAME), FROM(CONST, STRENGTH, SAME),
                FROM(TEMP, 0, SAME),
    D3DSIO_PHASE,
    D3DSIO_TEX, TO(TEMP, 0, ALL), FROM(TEMP, 1, SAME),
    D3DSIO_LRP, TO(TEMP, 0, ALL), FROM(INPUT, 0, SAME), FROM(TEMP, 0, SAME),
                FROM(CONST, DEEP_COLOR, SAME),
    D3DPS_END(),
};
/* clang-format on */

static struct mesh lake;
static DWORD vertex_shader, pixel_shader;
static IDirect3DBaseTexture8 *ripples;
static IDirect3DTexture8 *mirror;
static IDirect3DSurface8 *mirror_color, *mirror_depth, *screen_color, *screen_depth;

void water_create(void)
{
    lake = make_lake();
    ripples = make_ripples();
    DEVICE(CreateVertexShader, declaration, vertex_code, &vertex_shader, 0);
    DEVICE(CreatePixelShader, pixel_code, &pixel_shader);
    DEVICE(CreateTexture, WIDTH, HEIGHT, 1, D3DUSAGE_RENDERTARGET, D3DFMT_X8R8G8B8, D3DPOOL_DEFAULT,
           &mirror);
    CHECK(IDirect3DTexture8_GetSurfaceLevel(mirror, 0, &mirror_color));
    DEVICE(CreateDepthStencilSurface, WIDTH, HEIGHT, D3DFMT_D24S8, D3DMULTISAMPLE_NONE,
           &mirror_depth);
    DEVICE(GetRenderTarget, &screen_color);
    DEVICE(GetDepthStencilSurface, &screen_depth);
    keep(mirror);
    keep(mirror_color);
    keep(mirror_depth);
    keep(screen_color);
    keep(screen_depth);
}

void water_begin_reflection(void)
{
    DEVICE(SetRenderTarget, mirror_color, mirror_depth);
    DEVICE(SetRenderState, D3DRS_CULLMODE, D3DCULL_CW);
}

void water_end_reflection(void)
{
    DEVICE(SetRenderTarget, screen_color, screen_depth);
    DEVICE(SetRenderState, D3DRS_CULLMODE, D3DCULL_CCW);
}

static void set_mirror_addressing(D3DTEXTUREADDRESS mode)
{
    DEVICE(SetTextureStageState, 0, D3DTSS_ADDRESSU, mode);
    DEVICE(SetTextureStageState, 0, D3DTSS_ADDRESSV, mode);
}

void water_draw(const struct camera *camera, float time)
{
    static const D3DMATRIX screen_to_texture = {
        ._11 = 0.5f, ._22 = -0.5f, ._41 = 0.5f, ._42 = 0.5f, ._44 = 1
    };
    static const float tints[][4] = {
        [STRENGTH] = { 0.012f, 0.035f }, [DEEP_COLOR] = { 0.01f, 0.05f, 0.11f, 1 }
    };
    D3DMATRIX to_screen = multiply(camera->view, camera->projection);
    D3DMATRIX matrices[] = { transpose(to_screen),
                             transpose(multiply(to_screen, screen_to_texture)) };
    const float constants[][4] = {
        { camera->eye.x, camera->eye.y, camera->eye.z, 1 }, /* EYE */
        { 1, 1, 1, 1 },                                     /* ONE */
        { 0.07f, 0.13f },                                   /* SCALE_A */
        { 0.012f * time, 0.02f * time },                    /* DRIFT_A */
        { 0.17f, 0.31f },                                   /* SCALE_B */
        { -0.025f * time, 0.015f * time },                  /* DRIFT_B */
    };

    DEVICE(SetVertexShader, vertex_shader);
    DEVICE(SetVertexShaderConstant, TO_SCREEN, matrices, 4 * ARRAYSIZE(matrices));
    DEVICE(SetVertexShaderConstant, EYE, constants, ARRAYSIZE(constants));
    DEVICE(SetPixelShader, pixel_shader);
    DEVICE(SetPixelShaderConstant, 0, tints, ARRAYSIZE(tints));
    DEVICE(SetTexture, 0, (IDirect3DBaseTexture8 *)mirror);
    DEVICE(SetTexture, 1, ripples);
    DEVICE(SetTexture, 2, ripples);
    set_mirror_addressing(D3DTADDRESS_CLAMP);
    draw_mesh(&lake);
    set_mirror_addressing(D3DTADDRESS_WRAP);
    DEVICE(SetPixelShader, 0);
    for (DWORD stage = 0; stage < 3; stage++)
        DEVICE(SetTexture, stage, NULL);
}
