if for_windows
  executable('scenes', 'bench/main.c', 'bench/assets.c', 'bench/core_scenes.c',
    'bench/extra_scenes.c',
    include_directories: shared_include,
    link_args: '-lpsapi',
  )
else
  # gpu/acting compiles its own copy. This one is held to the project's warnings and lint.
  shared_module('acting', 'gpu/layer.c')
endif
