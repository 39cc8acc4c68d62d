/* The program: its command line, and its one window. */
#pragma once

#include <adwaita.h>

GtkApplication *bf_application_new(GApplicationFlags flags);
