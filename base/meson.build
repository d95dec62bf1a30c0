base_sources = files(
  'clock.c',
  'fpu.c',
  'log.c',
  'process.c',
  'worker.c',
)
