d3d8_sources += files(
)
