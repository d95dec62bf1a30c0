api_test_sources += files(
  'input.c',
  'live.c',
  'player.c',
)
