foreach name : ['commands', 'agreement']
  program = executable('test-' + name, f'test-@name@.c', 'program.c', dependencies: scene_support)
  test(name, program, args: cli, suite: 'cli', kwargs: test_options)
endforeach
