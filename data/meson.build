# The models, lessons and series are listed once, in the index beside them.
fs = import('fs')
entries = ''
foreach folder, ending : {'models': '.model', 'lessons': '.bifurca', 'series': '.csv'}
  entries += f'    <file>@folder@/index</file>\n'
  foreach id : fs.read(folder / 'index').split()
    entries += f'    <file>@folder@/@id@@ending@</file>\n'
  endforeach
endforeach

data_lib = static_library(
  'data',
  gnome.compile_resources(
    'data-resources',
    configure_file(
      input: 'data.gresource.xml.in',
      output: 'data.gresource.xml',
      configuration: {'ENTRIES': entries},
    ),
    source_dir: '.',
    c_name: 'bf_data',
  ),
  dependencies: gio,
)

schema = files('org.bifurca.Bifurca.gschema.xml')
compiled_schema = gnome.compile_schemas(depend_files: schema)
install_data(schema, install_dir: get_option('datadir') / 'glib-2.0' / 'schemas')
