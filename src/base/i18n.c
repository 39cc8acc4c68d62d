#include "base/i18n.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

void bf_i18n_init(void)
{
    const char *folder = g_getenv("BIFURCA_LOCALEDIR");

    /* Without a locale, or with one that is not installed, λ could be neither typed nor printed. */
    setlocale(LC_ALL, "");
    if (g_str_equal(setlocale(LC_CTYPE, NULL), "C"))
        setlocale(LC_CTYPE, "C.UTF-8");
    bindtextdomain(GETTEXT_PACKAGE, folder ? folder : LOCALEDIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}
