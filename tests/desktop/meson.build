messages = find_program(meson.project_source_root() / 'build-aux' / 'messages')
test('translations', messages, args: 'check', suite: 'desktop', kwargs: test_options)
