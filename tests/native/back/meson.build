native_test_sources += files(
)
