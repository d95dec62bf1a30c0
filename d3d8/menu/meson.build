d3d8_sources += files(
  'direct_input.c',
  'hud.c',
  'input.c',
  'layers.c',
  'menu.c',
  'message_input.c',
  'polled_input.c',
  'screenshot.c',
)

portable_sources += files(
  'canvas.c',
  'font.c',
  'layout.c',
  'paint.c',
  'panel.c',
  'steps.c',
)

embed_font = generator(find_program(meson.project_source_root() / 'tools/font/embed'),
  output: '@PLAINNAME@.h',
  arguments: ['@INPUT@', '@OUTPUT@'],
)
foreach name : ['Roboto-Regular.ttf', 'Roboto-Medium.ttf']
  portable_sources += embed_font.process(get_option('font_folder') / name)
endforeach
