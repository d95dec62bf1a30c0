translator_sources += files(
  'builder.c',
  'finish.c',
  'join.c',
)
