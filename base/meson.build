base_sources = files(
  'clock.c',
  'fpu.c',
  'log.c',
  'packed_words.c',
  'process.c',
  'worker.c',
)
