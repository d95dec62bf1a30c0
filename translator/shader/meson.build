translator_sources += files(
  'declaration.c',
  'disassemble.c',
  'fvf.c',
  'opcodes.c',
  'parse.c',
  'reader.c',
  'validate_pixel.c',
  'validate_vertex.c',
)
