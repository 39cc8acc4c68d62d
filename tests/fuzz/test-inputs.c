/* Replays what the fuzzer starts from and what it has found. An input whose name begins with
 * "refused-" must be refused, and any other must be read. */
#include "fuzz/readers.h"

static void replay_folder(const Reader *reader, const char *folder)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GDir) listing = g_dir_open(folder, 0, &error);
    const char *name;

    g_assert_no_error(error);
    while ((name = g_dir_read_name(listing))) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
        g_autoptr(GBytes) bytes = g_mapped_file_get_bytes(file);

        if (strchr(name, '.') && reader->accepts(bytes) == g_str_has_prefix(name, "refused-"))
            g_test_fail_printf("%s does not do as its name says", path);
    }
}

static void test_reader(gconstpointer data)
{
    const Reader *reader = data;

    replay_folder(reader, g_test_get_filename(G_TEST_DIST, "fuzz", "inputs", reader->name, NULL));
    if (reader->seeds != NULL)
        replay_folder(reader, g_test_get_filename(G_TEST_DIST, "..", reader->seeds, NULL));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (const Reader *reader = readers; reader->name != NULL; reader++) {
        g_autofree char *path = g_strconcat("/inputs/", reader->name, NULL);
        g_test_add_data_func(path, reader, test_reader);
    }
    return g_test_run();
}
