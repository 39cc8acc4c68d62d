#include "base/i18n.h"

#include <glib/gi18n-lib.h>
#include <locale.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

/* NULL where the system does not tell. */
static char *find_program(void)
{
#if defined(G_OS_WIN32)
    g_autofree char *prefix = g_win32_get_package_installation_directory_of_module(NULL);
    return prefix ? g_build_filename(prefix, "bin", "bifurca.exe", NULL) : NULL;
#elif defined(__APPLE__)
    char path[PATH_MAX];
    return _NSGetExecutablePath(path, &(uint32_t){sizeof path}) == 0 ? realpath(path, NULL) : NULL;
#else
    return g_file_read_link("/proc/self/exe", NULL);
#endif
}

/* The installation may have been moved, or the program copied out of it. */
static char *find_translations(void)
{
    g_autofree char *program = find_program();
    g_autofree char *folder =
        program ? g_canonicalize_filename(PROGRAM_TO_LOCALEDIR, program) : NULL;
    g_autoptr(GDir) languages = folder ? g_dir_open(folder, 0, NULL) : NULL;

    for (const char *name; languages != NULL && (name = g_dir_read_name(languages));) {
        g_autofree char *catalogue =
            g_build_filename(folder, name, "LC_MESSAGES", GETTEXT_PACKAGE ".mo", NULL);

        if (g_file_test(catalogue, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&folder);
    }
    return g_strdup(LOCALEDIR);
}

void bf_i18n_init(void)
{
    const char *given = g_getenv("BIFURCA_LOCALEDIR");
    g_autofree char *folder = given ? g_strdup(given) : find_translations();

    /* Without a locale, or with one that is not installed, λ could be neither typed nor printed. */
    setlocale(LC_ALL, "");
    if (g_str_equal(setlocale(LC_CTYPE, NULL), "C"))
        setlocale(LC_CTYPE, "C.UTF-8");
    bindtextdomain(GETTEXT_PACKAGE, folder);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}
