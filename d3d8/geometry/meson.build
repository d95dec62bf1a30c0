d3d8_sources += files(
  'assembly.c',
  'clipping.c',
  'destination.c',
  'draw_call.c',
  'fetch.c',
  'geometry.c',
  'grids.c',
  'indices.c',
  'kept_meshes.c',
  'lines.c',
  'mesh.c',
  'npatch.c',
  'patch_cache.c',
  'probe.c',
  'process_vertices.c',
  'processor.c',
  'raster.c',
  'spline.c',
  'tessellator.c',
  'triangles.c',
)

if for_windows
  d3d8_sources += glsl.process('npatch.comp', 'spline.comp')
endif
