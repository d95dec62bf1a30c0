d3d8_sources += files(
  'cache_file.c',
  'clear.c',
  'disk_cache.c',
  'draw.c',
  'indices.c',
  'interpreter.c',
  'output.c',
  'pipelines.c',
  'programs.c',
  'renderer.c',
  'textures.c',
  'vertices.c',
)
