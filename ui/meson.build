ui_resources = gnome.compile_resources(
  'ui-resources',
  'ui.gresource.xml',
  c_name: 'bf_ui',
  extra_args: '--manual-register',
  source_dir: [meson.project_build_root() / 'data', '../data'],
  dependencies: compiled_schema,
)
