native_test_sources += files(
  'lowering.c',
  'random_key.c',
)
