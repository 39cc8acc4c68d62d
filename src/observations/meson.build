sources = files(
  'fit/alias.c',
  'fit/fit.c',
  'fit/least-squares.c',
  'fit/matching.c',
  'fit/misfit.c',
  'fit/multistart.c',
  'fit/observations.c',
  'fit/predictor.c',
  'forecast/conclusion.c',
  'forecast/forecast.c',
  'forecast/samples.c',
  'forecast/simplex.c',
  'table/cell.c',
  'table/dataset.c',
  'table/import-choices.c',
  'table/layout.c',
  'table/reader.c',
  'table/row-reader.c',
  'table/table-values.c',
  'table/timeline.c',
)

observations_lib = static_library('observations', sources, dependencies: [dynamics_dep, sleef])
observations_dep = declare_dependency(link_with: observations_lib, dependencies: dynamics_dep)
