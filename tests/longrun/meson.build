foreach name : ['attractor', 'lyapunov', 'period-map', 'basins', 'spectrum']
  program = executable(
    'test-' + name,
    f'test-@name@.c',
    'models.c',
    dependencies: [support_dep, math],
  )
  test(name, program, suite: 'longrun', kwargs: test_options)
endforeach
