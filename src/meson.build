src_include = include_directories('.')

subdir('model')
subdir('engine')
subdir('dynamics')
subdir('observations')
subdir('plot')
subdir('scene')
subdir('cli')
