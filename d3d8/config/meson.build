d3d8_sources += files(
  'paths.c',
)

# Free of Windows calls: compiled into the DLL, and into the native tests and the fuzzers too.
portable_sources += files(
)
