foreach name : ['kernels', 'lanes', 'runs', 'parallel']
  program = executable('test-' + name, f'test-@name@.c', dependencies: support_dep)
  test(name, program, suite: 'engine', kwargs: test_options)
endforeach
