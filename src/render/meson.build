sources = files(
  'export.c',
  'handout.c',
  'numbers.c',
  'scheduler.c',
)

render_lib = static_library('render', sources, dependencies: views_dep)
render_dep = declare_dependency(link_with: render_lib, dependencies: views_dep)
