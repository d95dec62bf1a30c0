d3d8_sources += files(
  'cache_file.c',
  'disk_cache.c',
  'draw.c',
  'indices.c',
  'methods.c',
  'output.c',
  'pipelines.c',
  'residency.c',
  'scene.c',
  'textures.c',
  'vertices.c',
)
