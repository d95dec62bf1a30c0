translator_sources += files(
)

translator_shaders += files(
)
