native_test_sources += files(
  'declarations.c',
  'pixel_rules.c',
  'tokens.c',
  'verdict.c',
  'vertex_rules.c',
)
