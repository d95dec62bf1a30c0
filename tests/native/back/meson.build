native_test_sources += files(
  'finishing.c',
  'gpu_forms.c',
  'joining.c',
  'operations.c',
  'random_programs.c',
  'run.c',
)
