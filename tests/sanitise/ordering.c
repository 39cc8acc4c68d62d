/* GLib is not built with ThreadSanitizer and locks with bare futexes, so the sanitiser cannot see
 * the order that it puts threads in. Preloaded, this tells it of that order and of no more. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <glib.h>

void __tsan_acquire(void *address);
void __tsan_release(void *address);

static void *find_next(void **known, const char *name)
{
    if (__atomic_load_n(known, __ATOMIC_RELAXED) == NULL)
        __atomic_store_n(known, dlsym(RTLD_NEXT, name), __ATOMIC_RELAXED);
    return __atomic_load_n(known, __ATOMIC_RELAXED);
}

#define GLIB(function)                                        \
    ({                                                        \
        static void *known;                                   \
        (__typeof__(function) *)find_next(&known, #function); \
    })

void g_mutex_lock(GMutex *mutex)
{
    GLIB(g_mutex_lock)(mutex);
    __tsan_acquire(mutex);
}

void g_mutex_unlock(GMutex *mutex)
{
    __tsan_release(mutex);
    GLIB(g_mutex_unlock)(mutex);
}

void g_cond_wait(GCond *cond, GMutex *mutex)
{
    __tsan_release(mutex);
    GLIB(g_cond_wait)(cond, mutex);
    __tsan_acquire(mutex);
}

gboolean g_cond_wait_until(GCond *cond, GMutex *mutex, gint64 end_time)
{
    gboolean is_signalled;

    __tsan_release(mutex);
    is_signalled = GLIB(g_cond_wait_until)(cond, mutex, end_time);
    __tsan_acquire(mutex);
    return is_signalled;
}

gboolean(g_once_init_enter)(volatile void *location)
{
    gboolean is_first = GLIB(g_once_init_enter)(location);

    __tsan_acquire((void *)location);
    return is_first;
}

void(g_once_init_leave)(volatile void *location, gsize result)
{
    __tsan_release((void *)location);
    GLIB(g_once_init_leave)(location, result);
}

void g_async_queue_push(GAsyncQueue *queue, gpointer data)
{
    __tsan_release(data);
    GLIB(g_async_queue_push)(queue, data);
}

gpointer g_async_queue_try_pop(GAsyncQueue *queue)
{
    gpointer data = GLIB(g_async_queue_try_pop)(queue);

    if (data != NULL)
        __tsan_acquire(data);
    return data;
}

/* What is to be called once a thread has caught up with the others. */
typedef struct {
    GFunc work;
    GDestroyNotify clear;
    gpointer data;
} Call;

static void work_in_order(gpointer job, gpointer data)
{
    Call *call = data;

    __tsan_acquire(job);
    call->work(job, call->data);
    __tsan_release(call);
}

GThreadPool *g_thread_pool_new(GFunc func, gpointer user_data, gint max_threads, gboolean exclusive,
                               GError **error)
{
    return GLIB(g_thread_pool_new)(work_in_order,
                                   g_memdup2(&(Call){func, NULL, user_data}, sizeof(Call)),
                                   max_threads, exclusive, error);
}

gboolean g_thread_pool_push(GThreadPool *pool, gpointer data, GError **error)
{
    __tsan_release(data);
    return GLIB(g_thread_pool_push)(pool, data, error);
}

void g_thread_pool_free(GThreadPool *pool, gboolean immediate, gboolean wait_)
{
    Call *call = pool->user_data;

    GLIB(g_thread_pool_free)(pool, immediate, wait_);
    if (wait_) {
        __tsan_acquire(call);
        g_free(call);
    }
}

/* The last owner of a shared thing comes after all the others. */
static _Thread_local GDestroyNotify clear_box;

static void clear_in_order(gpointer box)
{
    __tsan_acquire(box);
    if (clear_box != NULL)
        clear_box(box);
}

void g_atomic_rc_box_release_full(gpointer mem_block, GDestroyNotify clear_func)
{
    __tsan_release(mem_block);
    clear_box = clear_func;
    GLIB(g_atomic_rc_box_release_full)(mem_block, clear_in_order);
}

static _Thread_local GBytes *dying_bytes;

static void free_in_order(gpointer data)
{
    Call *call = data;

    if (dying_bytes != NULL)
        __tsan_acquire(dying_bytes);
    if (call->clear != NULL)
        call->clear(call->data);
    g_free(call);
}

GBytes *g_bytes_new_with_free_func(gconstpointer data, gsize size, GDestroyNotify free_func,
                                   gpointer user_data)
{
    return GLIB(g_bytes_new_with_free_func)(
        data, size, free_in_order, g_memdup2(&(Call){NULL, free_func, user_data}, sizeof(Call)));
}

void g_bytes_unref(GBytes *bytes)
{
    if (bytes != NULL)
        __tsan_release(bytes);
    dying_bytes = bytes;
    GLIB(g_bytes_unref)(bytes);
    dying_bytes = NULL;
}
