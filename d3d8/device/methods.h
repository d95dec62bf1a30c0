/* The methods of IDirect3DDevice8. Each is defined, as device_NAME, in the file for its
 * subject; the vtable is filled from this list. */
#pragma once
#include <d3d8.h>

/* clang-format off */
#define DEVICE_METHODS(X) \
    X(QueryInterface) X(AddRef) X(Release) X(TestCooperativeLevel) X(GetAvailableTextureMem) \
    X(ResourceManagerDiscardBytes) X(GetDirect3D) X(GetDeviceCaps) X(GetDisplayMode) \
    X(GetCreationParameters) X(SetCursorProperties) X(SetCursorPosition) X(ShowCursor) \
    X(CreateAdditionalSwapChain) X(Reset) X(Present) X(GetBackBuffer) X(GetRasterStatus) \
    X(SetGammaRamp) X(GetGammaRamp) X(CreateTexture) X(CreateVolumeTexture) X(CreateCubeTexture) \
    X(CreateVertexBuffer) X(CreateIndexBuffer) X(CreateRenderTarget) X(CreateDepthStencilSurface) \
    X(CreateImageSurface) X(CopyRects) X(UpdateTexture) X(GetFrontBuffer) X(SetRenderTarget) \
    X(GetRenderTarget) X(GetDepthStencilSurface) X(BeginScene) X(EndScene) X(Clear) \
    X(SetTransform) X(GetTransform) X(MultiplyTransform) X(SetViewport) X(GetViewport) \
    X(SetMaterial) X(GetMaterial) X(SetLight) X(GetLight) X(LightEnable) X(GetLightEnable) \
    X(SetClipPlane) X(GetClipPlane) X(GetRenderState) X(BeginStateBlock) \
    X(EndStateBlock) X(ApplyStateBlock) X(CaptureStateBlock) X(DeleteStateBlock) \
    X(CreateStateBlock) X(SetClipStatus) X(GetClipStatus) X(GetTexture) \
    X(GetTextureStageState) X(ValidateDevice) X(GetInfo) \
    X(SetPaletteEntries) X(GetPaletteEntries) X(SetCurrentTexturePalette) \
    X(GetCurrentTexturePalette) X(DrawPrimitive) X(DrawIndexedPrimitive) X(DrawPrimitiveUP) \
    X(DrawIndexedPrimitiveUP) X(ProcessVertices) X(CreateVertexShader) \
    X(GetVertexShader) X(DeleteVertexShader) X(SetVertexShaderConstant) \
    X(GetVertexShaderConstant) X(GetVertexShaderDeclaration) X(GetVertexShaderFunction) \
    X(GetStreamSource) X(GetIndices) X(CreatePixelShader) \
    X(GetPixelShader) X(DeletePixelShader) X(SetPixelShaderConstant) \
    X(GetPixelShaderConstant) X(GetPixelShaderFunction) X(DrawRectPatch) X(DrawTriPatch) \
    X(DeletePatch)

/* These are reached through screened_NAME, in repeats.c. */
#define SCREENED_METHODS(X) \
    X(SetRenderState) X(SetTextureStageState) X(SetTexture) X(SetStreamSource) X(SetIndices) \
    X(SetVertexShader) X(SetPixelShader)
/* clang-format on */

#define DECLARE_METHOD(name) __typeof__(*((IDirect3DDevice8Vtbl *)0)->name) device_##name;
DEVICE_METHODS(DECLARE_METHOD)
#undef DECLARE_METHOD
#define DECLARE_BOTH(name) \
    __typeof__(*((IDirect3DDevice8Vtbl *)0)->name) device_##name, screened_##name;
SCREENED_METHODS(DECLARE_BOTH)
#undef DECLARE_BOTH
