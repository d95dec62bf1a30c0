native_test_sources += files(
  'panel.c',
)
