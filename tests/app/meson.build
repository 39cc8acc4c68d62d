driver_dep = declare_dependency(
  link_with: static_library('driver', 'driver.c', dependencies: [app_dep, support_dep]),
  dependencies: [app_dep, support_dep],
)

# Their popovers take the pointer and keyboard, so each needs a display to itself.
headless = find_program(meson.project_source_root() / 'build-aux' / 'headless')
foreach name : ['tour', 'random', 'controls', 'work', 'data']
  program = executable('test-' + name, f'test-@name@.c', dependencies: driver_dep)
  test(name, headless, args: program, suite: 'window', priority: 1, kwargs: test_options)
endforeach

subdir('benchmark')
