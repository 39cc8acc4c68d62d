answers = executable('test-answers', 'test-answers.c', '../cli/program.c', dependencies: scene_support)
test('answers', answers, args: cli, suite: 'textbook', kwargs: test_options)

foreach name : ['invariance', 'opening']
  program = executable('test-' + name, f'test-@name@.c', dependencies: scene_support)
  test(name, program, suite: 'textbook', kwargs: test_options)
endforeach
