/* The setters that repeats.c passes on to, when a value is new. */
#pragma once
#include "device.h"

HRESULT WINAPI device_set_render_state(IDirect3DDevice8 *iface, D3DRENDERSTATETYPE state,
                                       DWORD value);
HRESULT WINAPI device_set_stage_state(IDirect3DDevice8 *iface, DWORD stage,
                                      D3DTEXTURESTAGESTATETYPE state, DWORD value);
HRESULT WINAPI device_set_texture(IDirect3DDevice8 *iface, DWORD stage,
                                  IDirect3DBaseTexture8 *texture_iface);
HRESULT WINAPI device_set_stream(IDirect3DDevice8 *iface, UINT index,
                                 IDirect3DVertexBuffer8 *buffer_iface, UINT stride);
HRESULT WINAPI device_set_indices(IDirect3DDevice8 *iface, IDirect3DIndexBuffer8 *buffer_iface,
                                  UINT base_vertex);
