d3d8_sources += files(
  'box.c',
  'buffer.c',
  'convert.c',
  'copy.c',
  'format.c',
  'layout.c',
  'loan.c',
  'lock.c',
  'lockable.c',
  'names.c',
  'object.c',
  'private_data.c',
  'residency.c',
  'surface.c',
  'target_lock.c',
  'texture.c',
  'transfer.c',
  'video_memory.c',
  'watcher.c',
)

# Texture packs decode DXT with it, in the native tests too.
portable_sources += files('decode.c')
