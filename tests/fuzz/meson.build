# Each entry is one libFuzzer program: 'name': files('name.c').
fuzzers += {
  'archive': files('archive.c', 'fuzz.c'),
  'declaration': files('declaration.c', 'fuzz.c'),
  'image': files('image.c', 'fuzz.c'),
  'options': files('options.c', 'fuzz.c'),
  'shader': files('shader.c', 'fuzz.c'),
  'texmod': files('texmod.c', 'fuzz.c'),
}
