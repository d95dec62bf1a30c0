d3d8_sources += files(
  'assembly_key.c',
  'enhancements.c',
  'light_uniforms.c',
  'pixel_key.c',
  'pixel_uniforms.c',
  'raster.c',
  'sampler.c',
  'uniform_plan.c',
  'vertex_key.c',
  'vertex_uniforms.c',
)
