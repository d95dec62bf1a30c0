test_support_sources += files(
)
