#include "scenarios/image/shared.h"

struct Shared {
    const SharedKind *kind;
    char *key;
    int holders; // under the table's lock
    GMutex making;
    void *value;
};

static GMutex lock;
static GHashTable *table;

static Shared *hold(const SharedKind *kind, const char *key) {
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    if (!table)
        table = g_hash_table_new(g_str_hash, g_str_equal);
    Shared *shared = g_hash_table_lookup(table, key);
    if (!shared) {
        shared = g_new(Shared, 1);
        *shared = (Shared){kind, g_strdup(key)};
        g_mutex_init(&shared->making);
        g_hash_table_insert(table, shared->key, shared);
    }
    shared->holders++;
    return shared;
}

Shared *shared_acquire(const SharedKind *kind, const char *key, const void *data, GError **error) {
    Shared *shared = hold(kind, key);
    g_mutex_lock(&shared->making);
    if (!shared->value)
        shared->value = kind->make(data, error);
    bool made = shared->value != NULL;
    g_mutex_unlock(&shared->making);
    if (!made)
        g_clear_pointer(&shared, shared_release);
    return shared;
}

void shared_release(Shared *shared) {
    g_mutex_lock(&lock);
    bool last = --shared->holders == 0;
    if (last)
        g_hash_table_remove(table, shared->key);
    g_mutex_unlock(&lock);
    if (!last)
        return;
    g_clear_pointer(&shared->value, shared->kind->destroy);
    g_mutex_clear(&shared->making);
    g_free(shared->key);
    g_free(shared);
}

const void *shared_value(const Shared *shared) {
    return shared->value;
}
