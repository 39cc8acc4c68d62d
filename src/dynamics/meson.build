dynamics_sources = files(
  'carry.c',
  'echo.c',
  'ensemble.c',
  'field.c',
  'histogram.c',
  'measure.c',
  'span.c',
  'sweep.c',
  'trajectory.c',
)
subdir('longrun')
subdir('stability')

dynamics_lib = static_library('dynamics', dynamics_sources, dependencies: [engine_dep, sleef])
dynamics_dep = declare_dependency(link_with: dynamics_lib, dependencies: engine_dep)
