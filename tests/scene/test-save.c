#include "base/file.h"
#include "scene/scenes.h"

#include <glib/gstdio.h>
#ifdef G_OS_UNIX
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#endif
#ifdef __linux__
#include <linux/capability.h>
#include <sys/syscall.h>
#endif

#define LARGE 100000

static GFile *old_file(void)
{
    GFile *file = scratch_file("figure.svg");

    g_assert_true(bf_file_write(file, "old", 3, NULL));
    return file;
}

static void assert_holds(GFile *file, const char *expected)
{
    g_autofree char *text = NULL;

    g_assert_true(g_file_load_contents(file, NULL, &text, NULL, NULL, NULL));
    g_assert_cmpstr(text, ==, expected);
}

static GError *fail_to_write(GFile *file)
{
    g_autofree char *large = g_strnfill(LARGE, 'n');
    GError *error = NULL;

    g_assert_false(bf_file_write(file, large, LARGE, &error));
    return error;
}

static void assert_only_old_file(GFile *file, const GError *error)
{
    g_autoptr(GDir) folder = g_dir_open(fixture_folder(), 0, NULL);

    assert_contains(error->message, "figure.svg could not be written: ");
    assert_holds(file, "old");
    g_assert_cmpstr(g_dir_read_name(folder), ==, "figure.svg");
    g_assert_null(g_dir_read_name(folder));
}

/* Root could else write anywhere. */
static void heed_permissions(void)
{
#ifdef __linux__
    struct __user_cap_header_struct header = {_LINUX_CAPABILITY_VERSION_3, 0};
    struct __user_cap_data_struct powers[_LINUX_CAPABILITY_U32S_3] = {{0}};

    g_assert_no_errno(syscall(SYS_capset, &header, powers));
#endif
}

static void test_read_only_folder(void)
{
    g_autoptr(GFile) file = old_file();
    g_autoptr(GError) error = NULL;

    heed_permissions();
    g_chmod(fixture_folder(), 0500);
    if (g_access(fixture_folder(), W_OK) != 0)
        error = fail_to_write(file);
    g_chmod(fixture_folder(), 0700);
    if (error == NULL)
        g_test_skip("This user can write anywhere");
    else
        assert_only_old_file(file, error);
}

static void test_missing_folder(void)
{
    g_autoptr(GFile) file = scratch_file("nowhere/figure.svg");
    g_autoptr(GError) error = fail_to_write(file);

    assert_contains(error->message, "No such file or directory");
}

#ifdef G_OS_UNIX
/* A limit on the size of files stops a write half way, as a full disk does. */
static void test_full_disk(void)
{
    g_autoptr(GFile) file = old_file();
    g_autoptr(GError) error = NULL;
    struct rlimit usual;

    g_assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    getrlimit(RLIMIT_FSIZE, &usual);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){LARGE / 2, usual.rlim_max});
    error = fail_to_write(file);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_only_old_file(file, error);
    assert_contains(error->message, "File too large");
}

/* A child saves over and over, and is killed at a different moment each time. */
static void test_kill(void)
{
    g_autoptr(GFile) file = old_file();
    g_autofree char *large = g_strnfill(20 * LARGE, 'n');

    g_assert_true(bf_file_write(file, large, strlen(large), NULL));
    for (guint i = 0; i < 30; i++) {
        pid_t child = fork();
        int status;

        g_assert_no_errno(child);
        if (child == 0) {
            while (bf_file_write(file, large, strlen(large), NULL))
                continue;
            _exit(1);
        }
        g_usleep(500 * i);
        kill(child, SIGKILL);
        waitpid(child, &status, 0);
        g_assert_true(WIFSIGNALED(status));
        assert_holds(file, large);
    }
}

static void test_link_stays_a_link(void)
{
    g_autoptr(GFile) file = old_file();
    g_autoptr(GFile) link = scratch_file("link");

    g_assert_true(g_file_make_symbolic_link(link, "figure.svg", NULL, NULL));
    g_assert_true(bf_file_write(link, "new", 3, NULL));
    assert_holds(file, "new");
    g_assert_true(g_file_test(g_file_peek_path(link), G_FILE_TEST_IS_SYMLINK));
}
#endif

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/save/read-only-folder", test_read_only_folder);
    g_test_add_func("/save/missing-folder", test_missing_folder);
#ifdef G_OS_UNIX
    g_test_add_func("/save/full-disk", test_full_disk);
    g_test_add_func("/save/kill", test_kill);
    g_test_add_func("/save/link-stays-a-link", test_link_stays_a_link);
#endif
    return g_test_run();
}
