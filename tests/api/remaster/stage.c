#include "stage.h"

#include "support/assemble.h"

#include <string.h>

enum { MOST_CORNERS = 4 };

void stage_with(struct fixture *t, const char *options)
{
    use_options(t, options);
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state(t, D3DRS_CULLMODE, D3DCULL_NONE);
}

/* w is the z that it is given, and depth is 1 - 1 / w. */
static void set_projection(struct fixture *t, enum vertex_way way, bool perspective)
{
    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_REG(5, D3DVSDT_D3DCOLOR),
                                         D3DVSD_REG(7, D3DVSDT_FLOAT2), D3DVSD_END() };
    D3DMATRIX matrix = identity_matrix(), columns = matrix;
    if (perspective) {
        matrix._34 = columns._43 = 1;
        matrix._43 = columns._34 = -1;
        matrix._44 = columns._44 = 0;
    }
    DWORD shader = D3DFVF_XYZ | D3DFVF_DIFFUSE | D3DFVF_TEX1;
    if (way == BY_SHADER) {
        DEVICE(t, CreateVertexShader, declaration,
               assemble("vs.1.1; m4x4 oPos, v0, c0; mov oD0, v5; mov oT0, v7").tokens, &shader, 0);
        DEVICE(t, SetVertexShaderConstant, 0, &columns, 4);
    } else {
        DEVICE(t, SetTransform, D3DTS_PROJECTION, &matrix);
    }
    DEVICE(t, SetVertexShader, shader);
}

static void draw_strip(struct fixture *t, enum vertex_way way, const struct corner *corners,
                       UINT count, D3DCOLOR color, bool perspective)
{
    D3DVIEWPORT8 view;
    float vertices[MOST_CORNERS][7];
    DEVICE(t, GetViewport, &view);
    for (UINT i = 0; i < count; i++) {
        float w = perspective ? 2 + corners[i].y / 1024 : 1, x = corners[i].x, y = corners[i].y;
        float *out = vertices[i];
        *out++ = way == PRETRANSFORMED ? (x + 1) * (float)view.Width / 2 : x * w;
        *out++ = way == PRETRANSFORMED ? (1 - y) * (float)view.Height / 2 : y * w;
        *out++ = way == PRETRANSFORMED ? 1 - 1 / w : perspective ? w : 0;
        if (way == PRETRANSFORMED)
            *out++ = 1 / w;
        memcpy(out++, &color, sizeof color);
        *out++ = (float)(i & 1);
        *out = (float)(i >> 1);
    }
    set_state(t, D3DRS_ZENABLE, perspective);
    if (way == PRETRANSFORMED)
        DEVICE(t, SetVertexShader, D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_TEX1);
    else
        set_projection(t, way, perspective);
    draw_vertices(t, D3DPT_TRIANGLESTRIP, count - 2, vertices, sizeof *vertices);
}

void draw_in_scene(struct fixture *t, enum vertex_way way, const struct corner *corners, UINT count,
                   D3DCOLOR color)
{
    draw_strip(t, way, corners, count, color, true);
}

void draw_flat(struct fixture *t, enum vertex_way way, const struct corner *corners, UINT count,
               D3DCOLOR color)
{
    draw_strip(t, way, corners, count, color, false);
}

double mean_squared_error(struct picture a, struct picture b)
{
    double sum = 0;
    int count = a.width * (a.height - 2);
    for (int i = 0; i < count; i++) {
        int gap = (int)(a.pixels[i] >> 8 & 255) - (int)(b.pixels[i] >> 8 & 255);
        sum += gap * gap;
    }
    return sum / count;
}
