api_test_sources += files(
  'files.c',
)
