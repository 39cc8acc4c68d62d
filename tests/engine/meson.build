foreach name : ['kernels', 'lanes', 'runs', 'switches', 'parallel']
  program = executable('test-' + name, f'test-@name@.c', dependencies: support_dep)
  test(name, program, suite: 'engine', kwargs: test_options)
endforeach
