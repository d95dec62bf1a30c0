subdir('ir')
subdir('shader')
subdir('lower')
subdir('backend')

foreach shader : translator_shaders
  translator_sources += glsl.process(shader)
endforeach

translator_include = include_directories('.')
translator = static_library('translator', translator_sources,
                            include_directories: shared_include, c_args: dll_flags)
