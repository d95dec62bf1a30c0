api_test_sources += files(
  'cascade.c',
  'fog.c',
  'missing_inputs.c',
  'output.c',
  'probe.c',
  'projection.c',
  'raster.c',
  'sampling.c',
  'shaders.c',
)
