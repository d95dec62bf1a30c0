if for_windows
  programs = {
    'scenes': ['bench/main.c', 'bench/core_scenes.c', 'bench/extra_scenes.c',
               'bench/shape_scenes.c', 'bench/transfer_scenes.c', 'bench/churn_scenes.c',
               'bench/buffer_scenes.c'],
    'lag': ['bench/lag.c'],
    'scale': ['bench/scale.c'],
  }
  foreach name, sources : programs
    executable(name, sources, 'bench/device.c', 'bench/assets.c',
               include_directories: shared_include, link_args: '-lpsapi')
  endforeach
  foreach name, source : {'vulkan-1': 'gpu/display.c', 'd3d8': 'bench/nothing.c'}
    shared_library(name, source, name_prefix: '',
                   include_directories: shared_include, link_args: '-Wl,--kill-at')
  endforeach
else
  # gpu/acting compiles its own copy. This one is held to the project's warnings and lint.
  shared_module('acting', 'gpu/layer.c')
endif
