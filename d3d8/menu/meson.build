d3d8_sources += files(
  'font.c',
  'hud.c',
)
