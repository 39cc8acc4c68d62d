/* The program: its command line, and its one window. */
#pragma once

#include <adwaita.h>

GtkApplication *bf_application_new(GApplicationFlags flags);
/* As g_application_run(), and then waits for the workers. If one is stuck, it ends the process. */
int bf_application_run(GtkApplication *application, int argc, char **argv);
