#include "app/application.h"
#include "base/i18n.h"

int main(int argc, char **argv)
{
    g_autoptr(GtkApplication) application = NULL;

    bf_i18n_init();
    /* GTK would set the locale again, and undo the choice of a character set. */
    gtk_disable_setlocale();
    application = bf_application_new(G_APPLICATION_DEFAULT_FLAGS);
    return bf_application_run(application, argc, argv);
}
