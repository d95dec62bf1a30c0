d3d8_sources += files(
  'device.c',
  'lifetime.c',
  'reset.c',
)
