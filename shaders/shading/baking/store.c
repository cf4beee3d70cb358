#include "shaders/shading/baking/store.h"

#include "base/command.h"
#include "base/io/path.h"
#include "base/platform/file.h"

enum {
    KEPT_DAYS = 30,
    PATIENCE = 3 * G_USEC_PER_SEC, // before an unwatched bake explains itself, or one is saved
    WORK_A_SAVE = 20,              // saving takes at most one part in this many
};

struct Job {
    BakeStore *store;
    const BakeOrder *order;
    char *partial; // the path of its saved state
    gint64 start, next_save;
    bool explained;
};

static char *folder_of(const BakeStore *store) {
    const char *chosen = store->folder ? store->folder : g_getenv("SIGHTLINE_CACHE");
    return chosen && *chosen ? g_strdup(chosen)
                             : g_build_filename(g_get_user_cache_dir(), "sightline", NULL);
}

char *store_path(const BakeStore *store, const BakeKey *key) {
    g_autofree char *folder = folder_of(store);
    GString *path = g_string_new(folder);
    g_string_append_c(path, G_DIR_SEPARATOR);
    for (int i = 0; i < DIGEST_SIZE; i++)
        g_string_append_printf(path, "%02x", key->bytes[i]);
    return g_string_free(g_string_append(path, ".bake"), FALSE);
}

// Only files that the store has named, with their saved states and temporary files.
static void remove_older(const char *folder, gint64 seconds) {
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autoptr(GRegex) ours = g_regex_new("^[0-9a-f]{64}\\.bake", 0, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        FileStatus status = file_status(path);
        if (g_regex_match(ours, name, 0, NULL) && status.exists && status.modified_s < seconds)
            file_remove(path);
    }
}

void store_tidy(void) {
    g_autofree char *folder = folder_of(&(BakeStore){0});
    remove_older(folder, (g_get_real_time() - KEPT_DAYS * G_TIME_SPAN_DAY) / G_USEC_PER_SEC);
}

void store_discard(const char *folder) {
    remove_older(folder, G_MAXINT64);
    remove(folder);
}

static bool find_given(const char *given, const BakeKey *key, GBytes **payload, GError **error) {
    if (!g_file_test(given, G_FILE_TEST_IS_DIR) && !record_find(given, key, payload, error))
        return false;
    g_auto(GStrv) stems = path_list_stems(given, ".bake");
    for (char **stem = stems; *stem && !*payload; stem++) {
        if (**stem == '.') // such as the ._NAME that macOS leaves beside a file on a memory stick
            continue;
        g_autofree char *path = g_strconcat(given, G_DIR_SEPARATOR_S, *stem, ".bake", NULL);
        if (!record_find(path, key, payload, error))
            return false;
    }
    return true;
}

static GBytes *read_given(const Settings *settings, const BakeOrder *order, GError **error) {
    const char *given = settings_text(settings, "bake.file");
    GBytes *payload = NULL;
    if (!find_given(given, &order->key, &payload, error))
        return NULL;
    if (!payload && order->former_key) {
        BakeKey former = order->former_key(order->data, settings);
        if (!find_given(given, &former, &payload, error))
            return NULL;
    }
    if (!payload)
        fail_input(error, IN_FILE(given),
                   "it is stale or incomplete: nothing in it was baked for %s with these lights "
                   "and bake settings. Bake it again, or leave bake.file out to use the cache.",
                   order->name);
    return payload;
}

static GBytes *read_kept(const char *path, const BakeKey *key) {
    GBytes *payload = NULL;
    g_autoptr(GError) error = NULL;
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !record_find(path, key, &payload, &error))
        command_say("warning: %s is damaged, so it is baked again.", path);
    if (payload)
        file_touch(path); // for store_tidy
    return payload;
}

static bool keep(const Job *job, const char *path, const void *bytes, size_t size, GError **error) {
    g_autofree char *folder = folder_of(job->store);
    g_mkdir_with_parents(folder, 0777);
    g_autoptr(GError) cause = NULL;
    if (record_write(path, &job->order->key, bytes, size, &cause))
        return true;
    const char *remedy = job->store->folder ? "" : " SIGHTLINE_CACHE names another cache.";
    if (job->store->must_keep)
        return fail_system(error, "%s%s", cause->message, remedy);
    command_say("warning: %s%s", cause->message, remedy);
    return true;
}

GBytes *store_obtain(BakeStore *store, const Settings *settings, const BakeOrder *order,
                     GError **error) {
    store->last = order->key;
    store->baked = store->resumed = false;
    if (*settings_text(settings, "bake.file"))
        return read_given(settings, order, error);
    g_autofree char *path = store_path(store, &order->key);
    g_autoptr(GBytes) payload = read_kept(path, &order->key);
    if (payload)
        return g_steal_pointer(&payload);

    g_autofree char *partial = g_strconcat(path, ".partial", NULL);
    gint64 now = g_get_monotonic_time();
    Job job = {store, order, partial, now, now + PATIENCE};
    payload = order->make(order->data, &job, error);
    if (!payload ||
        !keep(&job, path, g_bytes_get_data(payload, NULL), g_bytes_get_size(payload), error))
        return NULL;
    file_remove(partial);
    store->baked = true;
    return g_steal_pointer(&payload);
}

bool store_fail_contents(const BakeStore *store, const Settings *settings, GError **error) {
    g_autofree char *kept = store_path(store, &store->last);
    const char *given = settings_text(settings, "bake.file");
    return fail_input(error, IN_FILE(*given ? given : kept),
                      "its contents do not fit its key. Delete it and bake again.");
}

bool job_continue(Job *job, double fraction, const void *state, size_t size, GError **error) {
    if (!job)
        return true;
    const BakeStore *store = job->store;
    gint64 now = g_get_monotonic_time();
    if (!store->report && !job->explained && now - job->start > PATIENCE && fraction < 0.5) {
        command_say("Baking the light of %s, once. `sightline bake` does this ahead of time.",
                    job->order->name);
        job->explained = true;
    }
    bool goes_on = !store->report || store->report(store->data, fraction);
    if (state && (!goes_on || now > job->next_save)) {
        if (!keep(job, job->partial, state, size, error))
            return false;
        gint64 after = g_get_monotonic_time();
        job->next_save = after + MAX(PATIENCE, WORK_A_SAVE * (after - now));
    }
    return goes_on || fail_system(error, "stopped. Run the same command to resume.");
}

void *job_resume(Job *job, size_t size) {
    g_autoptr(GBytes) state = job ? read_kept(job->partial, &job->order->key) : NULL;
    if (!state || g_bytes_get_size(state) != size)
        return NULL;
    job->store->resumed = true;
    return g_bytes_unref_to_data(g_steal_pointer(&state), &size);
}
