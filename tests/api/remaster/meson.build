api_test_sources += files(
  'filters.c',
  'interface.c',
  'stage.c',
  'targets.c',
  'widescreen.c',
)
