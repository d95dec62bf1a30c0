api_test_sources += files(
  'cache.c',
  'calls.c',
  'clear.c',
    'compiling.c',
  'ordering.c',
  'passes.c',
)
