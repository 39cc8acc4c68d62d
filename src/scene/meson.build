sources = files(
  'assignments.c',
  'axes.c',
  'data-file.c',
  'data.c',
  'document-file.c',
  'document.c',
  'history.c',
  'labels.c',
  'learned.c',
  'method-choice.c',
  'open.c',
  'panel.c',
  'phase-axes.c',
  'revise.c',
  'scene.c',
  'settings/choices.c',
  'settings/conditions.c',
  'settings/keys.c',
  'settings/settings.c',
  'settings/table.c',
  'settings/value.c',
  'slider-scale.c',
)

scene_lib = static_library('scene', sources, dependencies: [observations_dep, plot_dep])
scene_dep = declare_dependency(link_with: scene_lib, dependencies: [observations_dep, plot_dep])
