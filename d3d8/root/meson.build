d3d8_sources += files(
  'caps.c',
  'checks.c',
  'main.c',
  'root.c',
)
