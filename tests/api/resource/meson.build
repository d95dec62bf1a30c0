api_test_sources += files(
  'buffers.c',
  'copies.c',
  'creation.c',
  'dirty_regions.c',
  'formats.c',
  'lifetimes.c',
  'locks.c',
  'pools.c',
  'resources.c',
  'targets.c',
)
