loop = executable(
  'loop',
  'loop.c',
  dependencies: math,
  override_options: 'optimization=2',
  build_by_default: false,
)
picture = executable('picture', 'picture.c', dependencies: scene_support, build_by_default: false)

# The system's own Python is the one that has the distribution's NumPy and Matplotlib.
system_python = find_program('/usr/bin/python3', 'python3', required: false)
if system_python.found()
  benchmark(
    'peers',
    system_python,
    args: ['-B', files('compare.py'), cli, loop, picture],
    timeout: 900,
  )
endif
