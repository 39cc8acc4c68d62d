plot_deps = [gio, pangocairo, math]

plot_lib = static_library(
  'plot',
  files(
    'attachment.c',
    'axes.c',
    'canvas.c',
    'cells.c',
    'draw.c',
    'figure.c',
    'formula-box.c',
    'formula-lines.c',
    'formula.c',
    'image.c',
    'labels.c',
    'layers.c',
    'legend.c',
    'marks.c',
    'markup.c',
    'mosaic.c',
    'palette.c',
    'pixels.c',
    'png.c',
    'polyline.c',
    'scale.c',
    'sheet.c',
    'style.c',
  'surface.c',
    'svg-text.c',
    'table.c',
    'text.c',
    'ticks.c',
  ),
  include_directories: src_include,
  dependencies: plot_deps,
)

plot_dep = declare_dependency(
  link_with: plot_lib,
  include_directories: src_include,
  dependencies: plot_deps,
)
