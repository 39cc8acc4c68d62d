sources = files(
  'csv.c',
  'error.c',
  'file.c',
  'i18n.c',
  'interval.c',
  'number.c',
  'parallel.c',
  'text.c',
)

base_lib = static_library(
  'base',
  sources,
  c_args: '-DLOCALEDIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  include_directories: src_include,
  dependencies: [gio, math, sleef],
)
base_dep = declare_dependency(
  link_with: base_lib,
  include_directories: src_include,
  dependencies: [gio, math],
)
