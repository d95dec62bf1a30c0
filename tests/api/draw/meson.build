api_test_sources += files(
  'cache.c',
  'calls.c',
  'clear.c',
  'compiling.c',
  'merging.c',
  'ordering.c',
  'passes.c',
  'rewriting.c',
)
