foreach name : ['sweep', 'trajectory', 'live-run']
  program = executable('test-' + name, f'test-@name@.c', dependencies: [support_dep, math])
  test(name, program, suite: 'dynamics', kwargs: test_options)
endforeach
