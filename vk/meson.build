vk_sources += files(
)

vk_shaders += files(
)
