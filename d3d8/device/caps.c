#include "caps.h"

#include "geometry/draw_call.h"
#include "shading_key.h"
#include "resource/format.h"
#include "state/state.h"
#include "uniforms.h"

/* Every flag from the first up to `last`. */
#define ALL_UP_TO(last) ((last)*2 - 1)

enum {
    FILTERS = D3DPTFILTERCAPS_MINFPOINT | D3DPTFILTERCAPS_MINFLINEAR | D3DPTFILTERCAPS_MIPFPOINT |
              D3DPTFILTERCAPS_MIPFLINEAR | D3DPTFILTERCAPS_MAGFPOINT | D3DPTFILTERCAPS_MAGFLINEAR,
    ANISOTROPIC_FILTERS = D3DPTFILTERCAPS_MINFANISOTROPIC | D3DPTFILTERCAPS_MAGFANISOTROPIC,
    GUARD_BAND = 8192,
};

static const D3DCAPS8 every_gpu = {
    .Caps = D3DCAPS_READ_SCANLINE,
    .Caps2 = D3DCAPS2_CANRENDERWINDOWED | D3DCAPS2_FULLSCREENGAMMA | D3DCAPS2_DYNAMICTEXTURES,
    .Caps3 = D3DCAPS3_ALPHA_FULLSCREEN_FLIP_OR_DISCARD,
    .PresentationIntervals = ALL_UP_TO(D3DPRESENT_INTERVAL_FOUR) | D3DPRESENT_INTERVAL_IMMEDIATE,
    .CursorCaps = D3DCURSORCAPS_COLOR | D3DCURSORCAPS_LOWRES,
    .DevCaps = D3DDEVCAPS_EXECUTESYSTEMMEMORY | D3DDEVCAPS_EXECUTEVIDEOMEMORY |
               D3DDEVCAPS_TLVERTEXSYSTEMMEMORY | D3DDEVCAPS_TLVERTEXVIDEOMEMORY |
               D3DDEVCAPS_TEXTUREVIDEOMEMORY | D3DDEVCAPS_TEXTURENONLOCALVIDMEM |
               D3DDEVCAPS_CANBLTSYSTONONLOCAL | D3DDEVCAPS_CANRENDERAFTERFLIP |
               D3DDEVCAPS_DRAWPRIMTLVERTEX | D3DDEVCAPS_DRAWPRIMITIVES2 |
               D3DDEVCAPS_DRAWPRIMITIVES2EX | D3DDEVCAPS_HWTRANSFORMANDLIGHT |
               D3DDEVCAPS_HWRASTERIZATION | D3DDEVCAPS_PUREDEVICE | D3DDEVCAPS_NPATCHES |
               D3DDEVCAPS_RTPATCHES | D3DDEVCAPS_QUINTICRTPATCHES,

    .PrimitiveMiscCaps = D3DPMISCCAPS_MASKZ | D3DPMISCCAPS_LINEPATTERNREP | D3DPMISCCAPS_CULLNONE |
                         D3DPMISCCAPS_CULLCW | D3DPMISCCAPS_CULLCCW |
                         D3DPMISCCAPS_COLORWRITEENABLE | D3DPMISCCAPS_CLIPTLVERTS |
                         D3DPMISCCAPS_TSSARGTEMP | D3DPMISCCAPS_BLENDOP,
    .RasterCaps = D3DPRASTERCAPS_DITHER | D3DPRASTERCAPS_PAT | D3DPRASTERCAPS_ZTEST |
                  D3DPRASTERCAPS_ZBIAS | D3DPRASTERCAPS_WBUFFER | D3DPRASTERCAPS_FOGVERTEX |
                  D3DPRASTERCAPS_FOGTABLE | D3DPRASTERCAPS_FOGRANGE | D3DPRASTERCAPS_WFOG |
                  D3DPRASTERCAPS_ZFOG | D3DPRASTERCAPS_MIPMAPLODBIAS |
                  D3DPRASTERCAPS_COLORPERSPECTIVE,
    .ZCmpCaps = ALL_UP_TO(D3DPCMPCAPS_ALWAYS),
    .AlphaCmpCaps = ALL_UP_TO(D3DPCMPCAPS_ALWAYS),
    .SrcBlendCaps = ALL_UP_TO(D3DPBLENDCAPS_BOTHINVSRCALPHA),
    .DestBlendCaps = ALL_UP_TO(D3DPBLENDCAPS_SRCALPHASAT),
    .StencilCaps = ALL_UP_TO(D3DSTENCILCAPS_DECR),
    .LineCaps = ALL_UP_TO(D3DLINECAPS_FOG),
    .ShadeCaps = D3DPSHADECAPS_COLORGOURAUDRGB | D3DPSHADECAPS_SPECULARGOURAUDRGB |
                 D3DPSHADECAPS_ALPHAGOURAUDBLEND | D3DPSHADECAPS_FOGGOURAUD,
    .GuardBandLeft = -GUARD_BAND,
    .GuardBandTop = -GUARD_BAND,
    .GuardBandRight = GUARD_BAND,
    .GuardBandBottom = GUARD_BAND,

    .TextureCaps = D3DPTEXTURECAPS_PERSPECTIVE | D3DPTEXTURECAPS_ALPHA |
                   D3DPTEXTURECAPS_ALPHAPALETTE | D3DPTEXTURECAPS_PROJECTED |
                   D3DPTEXTURECAPS_TEXREPEATNOTSCALEDBYSIZE | D3DPTEXTURECAPS_MIPMAP |
                   D3DPTEXTURECAPS_CUBEMAP | D3DPTEXTURECAPS_MIPCUBEMAP |
                   D3DPTEXTURECAPS_VOLUMEMAP | D3DPTEXTURECAPS_MIPVOLUMEMAP,
    .TextureFilterCaps = FILTERS,
    .CubeTextureFilterCaps = FILTERS,
    .VolumeTextureFilterCaps = FILTERS,
    .TextureAddressCaps = ALL_UP_TO(D3DPTADDRESSCAPS_MIRRORONCE),
    .VolumeTextureAddressCaps = ALL_UP_TO(D3DPTADDRESSCAPS_MIRRORONCE),
    .TextureOpCaps = ALL_UP_TO(D3DTEXOPCAPS_LERP),
    .MaxTextureRepeat = 8192,
    .MaxAnisotropy = 1,
    .MaxTextureBlendStages = STAGE_COUNT,
    .MaxSimultaneousTextures = STAGE_COUNT,

    .FVFCaps = STAGE_COUNT | D3DFVFCAPS_PSIZE,
    .VertexProcessingCaps = D3DVTXPCAPS_TEXGEN | D3DVTXPCAPS_MATERIALSOURCE7 |
                            D3DVTXPCAPS_DIRECTIONALLIGHTS | D3DVTXPCAPS_POSITIONALLIGHTS |
                            D3DVTXPCAPS_LOCALVIEWER | D3DVTXPCAPS_TWEENING,
    .MaxVertexW = 1e10F,
    .MaxActiveLights = HARDWARE_LIGHT_COUNT,
    .MaxUserClipPlanes = CLIP_PLANE_COUNT,
    .MaxVertexBlendMatrices = 4,
    .MaxVertexBlendMatrixIndex = 8,
    .MaxPointSize = MAX_POINT_SIZE,
    .MaxPrimitiveCount = MAX_PRIMITIVE_COUNT,
    .MaxVertexIndex = 0xffffff, /* the least that Vulkan promises, as is the stride */
    .MaxStreams = STREAM_COUNT,
    .MaxStreamStride = MAX_VERTEX_SIZE,

    .VertexShaderVersion = D3DVS_VERSION(1, 1),
    .MaxVertexShaderConst = VERTEX_CONSTANT_COUNT,
    .PixelShaderVersion = D3DPS_VERSION(1, 4),
    .MaxPixelShaderValue = MAX_PIXEL_SHADER_VALUE,
};

D3DCAPS8 caps_describe(const struct gpu_adapter *gpu, UINT adapter, D3DDEVTYPE type)
{
    D3DCAPS8 caps = every_gpu;
    caps.DeviceType = type;
    caps.AdapterOrdinal = adapter;
    caps.MaxTextureWidth = format_max_size(gpu, TEXTURE_KIND_2D);
    caps.MaxTextureHeight = caps.MaxTextureWidth;
    caps.MaxTextureAspectRatio = caps.MaxTextureWidth;
    caps.MaxVolumeExtent = format_max_size(gpu, TEXTURE_KIND_VOLUME);
    if (gpu->features.anisotropy) {
        caps.RasterCaps |= D3DPRASTERCAPS_ANISOTROPY;
        caps.TextureFilterCaps |= ANISOTROPIC_FILTERS;
        caps.CubeTextureFilterCaps |= ANISOTROPIC_FILTERS;
        caps.MaxAnisotropy = (DWORD)gpu->properties.limits.maxSamplerAnisotropy;
    }
    return caps;
}
