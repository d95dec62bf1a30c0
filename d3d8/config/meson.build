d3d8_sources += files(
  'options.c',
  'paths.c',
)

# Free of Windows calls: compiled into the DLL, and into the native tests and the fuzzers too.
portable_sources += files(
  'profiles.c',
  'settings.c',
  'table.c',
  'text.c',
  'values.c',
)
