empty = executable('empty', 'empty.c', dependencies: adwaita, build_by_default: false)
frames = executable('frames', 'frames.c', dependencies: driver_dep, build_by_default: false)
costs = executable('costs', 'costs.c', dependencies: driver_dep, build_by_default: false)

runs = {
  'frames': [frames],
  'every-slider': [frames, 'all'],
  'costs': [costs, empty],
}
foreach name, arguments : runs
  benchmark(name, headless, args: arguments, suite: 'window', timeout: 1800, verbose: true)
endforeach

# The display's server shares that core too.
taskset = find_program('taskset', required: false)
if taskset.found() and host_machine.cpu_family() == 'x86_64'
  foreach name : ['frames', 'every-slider']
    benchmark(
      name + '-on-one-core',
      taskset,
      args: ['-c', '0', headless.full_path()] + runs[name],
      env: {'BIFURCA_SIMD': 'avx2'},
      suite: 'window',
      timeout: 3600,
      verbose: true,
    )
  endforeach
endif
