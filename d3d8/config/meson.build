d3d8_sources += files(
  'files.c',
  'loading.c',
  'paths.c',
  'watch.c',
)

# Free of Windows calls: compiled into the DLL, and into the native tests and the fuzzers too.
portable_sources += files(
  'keys.c',
  'profiles.c',
  'rewrite.c',
  'settings.c',
  'sources.c',
  'table.c',
  'text.c',
  'values.c',
)
