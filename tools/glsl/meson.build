# glsl.process('blit.frag') makes blit.frag.h, which holds `struct packed_words blit_frag`.
glsl = generator(find_program('embed'),
  output: '@PLAINNAME@.h',
  depfile: '@PLAINNAME@.d',
  arguments: ['@INPUT@', '@OUTPUT@', '@DEPFILE@', meson.project_source_root() / 'include',
              meson.project_source_root() / 'translator'],
)
