api_test_sources += files(
  'creation.c',
  'desktop.c',
  'driver.c',
  'enumeration.c',
  'focus.c',
  'fullscreen.c',
  'gamma_and_cursor.c',
  'lost_device.c',
  'module.c',
    'monitors.c',
  'present.c',
  'swap_chain.c',
)
