api_test_sources += files(
  'cascade.c',
  'fog.c',
  'output.c',
  'probe.c',
  'raster.c',
  'sampling.c',
  'shaders.c',
)
