/* libFuzzer's way in. BIFURCA_READER names the reader; build-aux/fuzz runs it. */
#include "fuzz/readers.h"

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size);

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    const Reader *reader = readers;

    while (reader->name != NULL && g_strcmp0(reader->name, g_getenv("BIFURCA_READER")) != 0)
        reader++;
    g_assert_nonnull(reader->name);
    reader->accepts(bytes);
    return 0;
}
