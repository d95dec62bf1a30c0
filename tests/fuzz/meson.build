# Each entry is one libFuzzer program: 'name': files('name.c').
fuzzers += {
  'declaration': files('declaration.c', 'fuzz.c'),
  'options': files('options.c', 'fuzz.c'),
  'shader': files('shader.c', 'fuzz.c'),
}
