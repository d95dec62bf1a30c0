api_test_sources += files(
  'dumping.c',
  'files.c',
  'lifetime.c',
  'packs.c',
  'replacing.c',
)
