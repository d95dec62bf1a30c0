api_test_sources += files(
  'guards.c',
  'stand_ins.c',
)
