test_env = environment()
test_env.set('G_TEST_SRCDIR', meson.current_source_dir())
test_env.set('G_DEBUG', 'fatal-warnings')
test_env.set('LC_ALL', 'C.UTF-8')
test_env.set('LANGUAGE', '')
test_options = {'env': test_env, 'protocol': 'tap', 'timeout': 300}

subdir('support')
subdir('model')
subdir('engine')
subdir('longrun')
subdir('stability')
subdir('plot')
