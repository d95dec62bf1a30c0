translator_sources += files(
  'bytecode.c',
  'evaluator.c',
  'geometry_stage.c',
  'interpreter_modules.c',
  'linkage.c',
  'spirv.c',
  'spirv_writer.c',
  'steps.c',
)

translator_shaders += files(
  'shaders/interpreter.frag',
  'shaders/interpreter.vert',
  'shaders/interpreter_depth.frag',
  'shaders/interpreter_indexing.frag',
  'shaders/interpreter_indexing_depth.frag',
  'shaders/interpreter_quick.frag',
  'shaders/interpreter_quick.vert',
  'shaders/lines.geom',
  'shaders/points.geom',
  'shaders/strip_phases.comp',
  'shaders/triangles.geom',
)
