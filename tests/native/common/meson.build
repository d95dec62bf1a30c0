native_test_sources += files(
  'bytes.c',
)
