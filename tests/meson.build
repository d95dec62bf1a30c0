api_test_sources = []
native_test_sources = []
test_support_sources = []
fuzzers = {}

subdir('support')

if for_windows
  foreach name : ['display', 'resource', 'state', 'robustness', 'pixel', 'vertex', 'geometry',
                  'draw', 'options', 'packs', 'menu', 'remaster', 'harness']
    subdir('api' / name)
  endforeach
  # It is not linked to the DLL, so that it runs on any d3d8.dll.
  executable('api-tests', api_test_sources, test_support_sources,
    'harness/test.c', 'harness/fixture.c', 'harness/drawing.c', 'harness/picture.c',
    'harness/crash.c', 'harness/process.c', 'harness/vulkan_spy.c',
    include_directories: [shared_include, '../tools'],
    c_pch: precompiled,
    link_with: translator, # the CPU evaluator is an oracle for what the GPU draws
    dependencies: image_libraries, # to read dumped textures
    link_args: ['-ldxguid', '-luuid', '-lpsapi', '-lversion', '-lwinmm', '-ldinput8'],
    override_options: ['optimization=0', 'debug=true', 'b_lto=false'],
  )
  shared_library('mod', 'harness/mod.c', name_prefix: '')
  subdir_done()
endif

foreach name : ['common', 'shader', 'front', 'back', 'config', 'packs', 'menu']
  subdir('native' / name)
endforeach
subdir('fuzz')

native_include = [shared_include, translator_include, d3d8_include]
test_support_sources += files('support/memory_host.c')
native_libraries = declare_dependency(link_args: ['-lSPIRV-Tools', '-lstdc++', '-lm'],
                                      dependencies: image_libraries)
executable('native-tests', native_test_sources, test_support_sources, portable_sources,
  'harness/test.c', 'harness/native.c', 'harness/spirv_check.c', '../base/packed_words.c',
  include_directories: native_include,
  link_with: translator,
  dependencies: native_libraries,
)

fuzzed = static_library('fuzzed', translator_sources, portable_sources, test_support_sources,
  'harness/spirv_check.c',
  include_directories: native_include,
  c_args: '-fsanitize=fuzzer-no-link',
)
foreach name, sources : fuzzers
  executable('fuzz-' + name, sources,
    include_directories: native_include,
    c_args: '-fsanitize=fuzzer',
    link_args: '-fsanitize=fuzzer',
    link_with: fuzzed,
    dependencies: native_libraries,
  )
endforeach
