d3d8_sources += files(
  'exclusive.c',
  'status.c',
)
