api_test_sources += files(
  'cache.c',
  'calls.c',
  'clear.c',
  'compiling.c',
  'joining.c',
  'merging.c',
  'ordering.c',
  'passes.c',
  'returning.c',
  'rewriting.c',
)
