foreach name : ['language', 'derivative', 'text', 'properties', 'stops']
  program = executable('test-' + name, f'test-@name@.c', dependencies: support_dep)
  test(name, program, suite: 'model', kwargs: test_options)
endforeach
