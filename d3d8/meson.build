d3d8_folders = ['root', 'device', 'menu', 'display', 'render', 'geometry', 'shading', 'state',
                'packs', 'resource', 'status', 'config']
foreach folder : d3d8_folders
  subdir(folder)
endforeach

d3d8_include = include_directories('.')
if not for_windows
  subdir_done()
endif

version_resource = import('windows').compile_resources(configure_file(
  input: 'version.rc.in',
  output: 'version.rc',
  configuration: {
    'VERSION': meson.project_version(),
    'NUMBERS': meson.project_version().replace('.', ','),
  },
))

link_flags = ['-Wl,--no-insert-timestamp,--dynamicbase,--nxcompat,--gc-sections']
if host_machine.cpu_family() == 'x86'
  # d3d8.def has the plain names. Naming the decorated ones keeps them through link-time optimisation.
  link_flags += '-Wl,--enable-stdcall-fixup'
  foreach name : ['Direct3DCreate8@4', 'ValidateVertexShader@20', 'ValidatePixelShader@16']
    link_flags += '-Wl,--require-defined=_' + name
  endforeach
endif

system_libraries = []
foreach name : ['dxguid', 'uuid', 'gdi32', 'user32', 'shell32', 'advapi32', 'winmm', 'ntdll']
  system_libraries += meson.get_compiler('c').find_library(name)
endforeach

portable = static_library('portable', portable_sources,
  include_directories: shared_include,
  c_args: dll_flags,
)

shared_library('d3d8', d3d8_sources, version_resource,
  c_pch: precompiled,
  name_prefix: '',
  vs_module_defs: 'd3d8.def',
  include_directories: shared_include,
  c_args: dll_flags,
  link_with: [translator, vk],
  link_whole: portable,
  link_args: link_flags,
  dependencies: [system_libraries, image_libraries],
  install: true,
)
