native_test_sources += files(
  'documents.c',
  'profiles.c',
  'rewrite.c',
  'settings.c',
  'sources.c',
)

configure_file(output: 'source_root.h',
               configuration: {'SOURCE_ROOT': '"@0@"'.format(meson.project_source_root())})
