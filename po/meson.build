# Read here rather than by i18n.gettext(), so that a new language configures the build again.
languages = []
foreach line : import('fs').read('LINGUAS').split('\n')
  languages += line.split('#')[0].split()
endforeach

# build-aux/messages takes the place of the bifurca-pot and bifurca-update-po targets.
translations = i18n.gettext(meson.project_name(), languages: languages)[0]
