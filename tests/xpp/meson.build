oracle = static_library(
  'oracle',
  'oracle.c',
  c_args: '-DBIFURCA_CLI="@0@"'.format(cli.full_path()),
  dependencies: support_dep,
)

foreach name : ['dialect', 'package']
  program = executable('test-' + name, f'test-@name@.c', link_with: oracle, dependencies: support_dep)
  test(name, program, depends: cli, suite: 'xpp', kwargs: test_options)
endforeach
