api_test_sources += files(
  'fill_modes.c',
  'lines.c',
  'multisampling.c',
  'npatches.c',
  'patches.c',
  'process_vertices.c',
  'random_pixels.c',
  'random_vertices.c',
  'scene.c',
  'software.c',
)
