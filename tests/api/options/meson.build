api_test_sources += files(
  'compatibility.c',
  'diagnosis.c',
  'files.c',
  'identity.c',
  'picture.c',
    'pacing.c',

  'window.c',
)
