program = executable('test-commands', 'test-commands.c', dependencies: [support_dep, math])
test('commands', program, args: cli, suite: 'cli', kwargs: test_options)
