# For build-aux/sanitise.
executable('faults', 'faults.c', dependencies: [engine_dep, plot_dep], build_by_default: false)
shared_module(
  'ordering',
  'ordering.c',
  dependencies: [gio, cc.find_library('dl', required: false)],
  build_by_default: false,
)
