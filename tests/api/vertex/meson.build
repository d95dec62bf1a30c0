api_test_sources += files(
  'inputs.c',
  'lighting.c',
  'points.c',
  'shaders.c',
  'transforms.c',
)
