d3d8_sources += files(
  'dump.c',
  'folder.c',
  'load.c',
  'packs.c',
  'replacements.c',
  'survey.c',
  'watch.c',
)

# Whatever reads a stranger's bytes is free of Windows, so that the sanitizers and fuzzers reach it.
portable_sources += files(
  'bmp.c',
  'dds.c',
  'definitions.c',
  'dxt.c',
  'image.c',
  'index.c',
  'jpeg.c',
  'key.c',
  'mipmaps.c',
  'pack_file.c',
  'png.c',
  'png_writer.c',
  'texels.c',
  'tga.c',
  'zip.c',
)

# On a damaged file its arithmetic overflows, which spoils only pixels, so that is not trapped.
stb_image = static_library('stb_image', 'stb.c',
  include_directories: shared_include,
  implicit_include_directories: false,
  c_args: ['-fwrapv', '-fno-sanitize=undefined'] + (for_windows ? [] : ['-fsanitize=fuzzer-no-link']),
)
image_libraries = declare_dependency(
  link_with: stb_image,
  dependencies: meson.get_compiler('c').find_library('z', static: for_windows),
)
