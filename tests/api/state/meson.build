api_test_sources += files(
  'blocks.c',
  'defaults.c',
  'exports.c',
  'members.c',
  'setters.c',
  'shaders.c',
  'stray_values.c',
  'targets.c',
)
