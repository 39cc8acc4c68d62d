empty = executable('empty', 'empty.c', dependencies: adwaita, build_by_default: false)
foreach name, arguments : {'frames': [], 'costs': [empty]}
  program = executable(name, name + '.c', dependencies: driver_dep, build_by_default: false)
  benchmark(
    name,
    headless,
    args: [program] + arguments,
    suite: 'window',
    timeout: 1800,
    verbose: true,
  )
endforeach
