# fuzzer.c is idle here, but so the ordinary build checks it too.
sources = ['readers.c', 'fuzzer.c']
program = executable('test-inputs', 'test-inputs.c', sources, dependencies: [render_dep, support_dep])
test('inputs', program, suite: 'fuzz', kwargs: test_options)

if '-fsanitize=fuzzer-no-link' in get_option('c_args')
  executable('fuzzer', sources, link_args: '-fsanitize=fuzzer', dependencies: [render_dep, support_dep])
endif
