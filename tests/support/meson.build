test_support_sources += files(
  'assemble.c',
)
