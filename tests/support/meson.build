support_dep = declare_dependency(
  link_with: static_library(
    'support',
    'fixtures.c',
    include_directories: '..',
    dependencies: dynamics_dep,
  ),
  include_directories: '..',
  dependencies: dynamics_dep,
)
