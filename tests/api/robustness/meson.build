api_test_sources += files(
  'caller.c',
  'random_calls.c',
  'random_draws.c',
  'random_resources.c',
  'random_state.c',
)
