#include "app/application.h"
#include "app/background-task.h"
#include "base/i18n.h"

int main(int argc, char **argv)
{
    g_autoptr(GtkApplication) application = NULL;
    int status;

    bf_i18n_init();
    /* GTK would set the locale again, and undo the choice of a character set. */
    gtk_disable_setlocale();
    application = bf_application_new(G_APPLICATION_DEFAULT_FLAGS);
    status = g_application_run(G_APPLICATION(application), argc, argv);
    /* A cancelled job may be in the middle of a write. */
    while (bf_background_task_is_under_way())
        g_main_context_iteration(NULL, TRUE);
    return status;
}
