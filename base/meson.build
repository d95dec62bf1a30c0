base_sources = files(
  'clock.c',
  'cores.c',
  'fpu.c',
  'log.c',
  'packed_words.c',
  'process.c',
  'worker.c',
)
