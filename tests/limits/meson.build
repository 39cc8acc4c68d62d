program = executable('test-extremes', 'test-extremes.c', dependencies: scene_support)
test('extremes', program, suite: 'limits', kwargs: test_options)

test(
  'refusals',
  find_program('test-refusals.py'),
  args: [cli, get_option('b_sanitize')],
  suite: 'limits',
  kwargs: test_options,
)
