src_include = include_directories('.')

subdir('model')
subdir('engine')
subdir('dynamics')
subdir('plot')
