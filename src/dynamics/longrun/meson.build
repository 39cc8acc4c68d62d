dynamics_sources += files()
