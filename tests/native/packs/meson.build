native_test_sources += files(
  'images.c',
  'index.c',
  'mipmaps.c',
  'samples.c',
)
