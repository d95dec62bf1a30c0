api_test_sources += files(
  'caller.c',
  'endurance.c',
  'failing_gpu.c',
  'failing_heap.c',
  'heap_watch.c',
  'host.c',
  'random_calls.c',
  'random_draws.c',
  'random_resources.c',
  'random_state.c',
  'small_game.c',
  'threads.c',
)
