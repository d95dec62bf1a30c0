d3d8_sources += files(
  'checks.c',
  'main.c',
  'root.c',
  'validate_shader.c',
)
