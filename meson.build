project('octavo', 'c',
  version: '0.1.0',
  license: 'Zlib',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'werror=true', 'optimization=2', 'debug=false',
                    'b_ndebug=true', 'b_lto=true'],
)

# For Windows this builds the DLL. For any other system it builds only the portable code's tests.
for_windows = host_machine.system() == 'windows'

# A fused multiply-add would make depth differ between back ends.
code_flags = ['-ffp-contract=off']
if host_machine.cpu_family() == 'x86'
  # Games lower the x87 precision, and call in with a stack that is aligned to only 4 bytes.
  code_flags += ['-msse2', '-mfpmath=sse', '-mincoming-stack-boundary=2']
  # 32-bit Windows reads no unwind tables, which would be a tenth of the DLL.
  code_flags += '-fno-asynchronous-unwind-tables'
endif
add_project_arguments(code_flags, language: 'c')
add_project_link_arguments(code_flags, language: 'c')
add_project_arguments('-DOCTAVO_VERSION="@0@"'.format(meson.project_version()), '-DXXH_INLINE_ALL',
                      language: 'c')
if for_windows
  add_project_arguments('-DCOBJMACROS', '-DWIN32_LEAN_AND_MEAN', '-D__USE_MINGW_ANSI_STDIO=1',
                        '-DVK_USE_PLATFORM_WIN32_KHR', '-DVK_NO_PROTOTYPES',
                        '-DVK_ENABLE_BETA_EXTENSIONS', language: 'c')
  add_project_link_arguments('-static', '-static-libgcc', language: 'c')
else
  add_project_arguments('-D_POSIX_C_SOURCE=200809L', language: 'c')
endif

# MinGW has no sanitizer library, but a trap needs none.
dll_flags = []
if get_option('trap_undefined')
  dll_flags = ['-fsanitize=undefined', '-fsanitize-undefined-trap-on-error']
endif
# Only the functions that keep vectors on the stack then align it, and not every one that calls.
# With this, GCC 12 stops at a conversion from a 64-bit integer to float.
if host_machine.cpu_family() == 'x86'
  dll_flags += '-mpreferred-stack-boundary=2'
endif

# A cross compiler must not see the rest of the host's headers, so these few are linked in.
external = meson.project_build_root() / 'external'
run_command('mkdir', '-p', external, check: true)
foreach name : ['vulkan', 'vk_video', 'volk.h', 'volk.c', 'xxhash.h', 'spirv', 'stb']
  header = get_option('header_folder') / name
  assert(import('fs').exists(header), header + ' is missing: see docs/contributing.md')
  run_command('ln', '-sfn', header, external / name, check: true)
endforeach
add_project_arguments('-isystem' + external, language: 'c')

shared_include = include_directories('include')
precompiled = meson.project_source_root() / 'tools/precompiled/system.h'
subdir('tools/glsl')

d3d8_sources = []
portable_sources = []
translator_sources = []
translator_shaders = []
vk_sources = []
vk_shaders = []

# A layer sees include/ and its own folder only.
subdir('base')
subdir('translator')
subdir('vk')
if for_windows
  base = static_library('base', base_sources, include_directories: shared_include,
                        dependencies: meson.get_compiler('c').find_library('ntdll'),
                        c_args: dll_flags, implicit_include_directories: false)
  volk = static_library('volk', external / 'volk.c', override_options: ['warning_level=0'])
  foreach shader : vk_shaders
    vk_sources += glsl.process(shader)
  endforeach
  vk = static_library('vk', vk_sources,
                      include_directories: [shared_include, 'vk'], link_with: [base, volk],
                      c_pch: precompiled,
                      c_args: dll_flags, implicit_include_directories: false)
endif
subdir('d3d8')

if get_option('tests')
  subdir('tests')
  subdir('tools')
  if for_windows
    subdir('examples')
  endif
endif
