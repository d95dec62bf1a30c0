/* ValidateVertexShader and ValidatePixelShader. */
#include "harness/api.h"
#include "support/assemble.h"

static void *find_export(struct fixture *t, const char *name)
{
    void *function = GetProcAddress(GetModuleHandleA("d3d8.dll"), name);
    REQUIRE(t, function);
    return function;
}

static void expect_errors(struct fixture *t, char *errors, const char *part)
{
    REQUIRE(t, errors);
    EXPECT_CONTAINS(t, "", errors, part);
    EXPECT_EQ(t, errors, errors[0] == 0, part[0] == 0);
    EXPECT(t, "", HeapFree(GetProcessHeap(), 0, errors));
}

TEST(vertex_shaders, TAG_OCTAVO | TAG_X32)
{
    HRESULT(WINAPI * validate)
    (const DWORD *, const DWORD *, const D3DCAPS8 *, BOOL, char **) =
        find_export(t, "ValidateVertexShader");
    static const DWORD with_v0[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT2),
                                     D3DVSD_END() };
    static const DWORD with_v1[] = { D3DVSD_STREAM(0), D3DVSD_REG(1, D3DVSDT_FLOAT2),
                                     D3DVSD_END() };
    const struct assembly valid = assemble("vs.1.1; m4x4 oPos, v0, c8"),
                          invalid = assemble("vs.1.1; mov oD0, v0");
    D3DCAPS8 caps = { .VertexShaderVersion = D3DVS_VERSION(1, 1), .MaxVertexShaderConst = 12 };
    char *errors;

    EXPECT_HR(t, "", validate(valid.tokens, with_v0, &caps, TRUE, &errors), S_OK);
    expect_errors(t, errors, "");
    EXPECT_HR(t, "", validate(invalid.tokens, NULL, NULL, TRUE, &errors), E_FAIL);
    expect_errors(t, errors, "token 4: oPos is never written");
    EXPECT_HR(t, "unexplained", validate(invalid.tokens, NULL, NULL, FALSE, &errors), E_FAIL);
    expect_errors(t, errors, "");
    EXPECT_HR(t, "", validate(NULL, NULL, NULL, TRUE, NULL), E_FAIL);
    EXPECT_HR(t, "", validate(valid.tokens, with_v1, NULL, FALSE, NULL), E_FAIL);

    caps.MaxVertexShaderConst = 11;
    EXPECT_HR(t, "too few constants", validate(valid.tokens, NULL, &caps, FALSE, NULL), E_FAIL);
    caps = (D3DCAPS8){ .VertexShaderVersion = D3DVS_VERSION(1, 0), .MaxVertexShaderConst = 96 };
    EXPECT_HR(t, "too old", validate(valid.tokens, NULL, &caps, FALSE, NULL), E_FAIL);
}

TEST(pixel_shaders, TAG_OCTAVO | TAG_X32)
{
    HRESULT(WINAPI * validate)
    (const DWORD *, const D3DCAPS8 *, BOOL, char **) = find_export(t, "ValidatePixelShader");
    const struct assembly valid = assemble("ps.1.4; texld r0, t0"),
                          invalid = assemble("ps.1.1; mov r0, t0");
    char *errors = NULL;

    EXPECT_HR(t, "", validate(NULL, NULL, TRUE, &errors), E_FAIL);
    EXPECT_PTR(t, "no function", errors, NULL);
    EXPECT_HR(t, "", validate(valid.tokens, NULL, FALSE, NULL), S_OK);
    EXPECT_HR(t, "",
              validate(valid.tokens, &(D3DCAPS8){ .PixelShaderVersion = D3DPS_VERSION(1, 3) },
                       FALSE, NULL),
              E_FAIL);
    EXPECT_HR(t, "", validate(invalid.tokens, NULL, TRUE, &errors), E_FAIL);
    expect_errors(t, errors, "token 1: t0 is read before it is written");
}
