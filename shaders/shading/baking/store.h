// Finds baked light by its key, or has it made and keeps it.
#pragma once

#include "base/settings/settings.h"
#include "shaders/shading/baking/record.h"

// Where bakes are kept and who hears of them. The renderer uses {0}.
typedef struct {
    const char *folder; // NULL for the cache
    bool must_keep;     // failing to keep a bake is an error, not a warning
    // Called between batches of work. False stops the bake, which can be resumed. May be NULL.
    bool (*report)(void *data, double fraction);
    void *data;

    // Set by each store_obtain.
    BakeKey last;
    bool baked, resumed;
} BakeStore;

// A bake in progress. The functions below take NULL for one that nobody watches or keeps.
typedef struct Job Job;

typedef struct {
    BakeKey key;
    const char *name; // for messages, such as "frame 3"
    GBytes *(*make)(const void *data, Job *job, GError **error);
    const void *data;
    // The key that an earlier release gave it, which is tried if bake.file lacks `key`. Or NULL.
    BakeKey (*former_key)(const void *data, const Settings *settings);
} BakeOrder;

// From bake.file if that is set, in which case nothing is ever baked.
GBytes *store_obtain(BakeStore *store, const Settings *settings, const BakeOrder *order,
                     GError **error);
// For a payload whose checksum is right but whose contents make no sense.
bool store_fail_contents(const BakeStore *store, const Settings *settings, GError **error);
char *store_path(const BakeStore *store, const BakeKey *key);
// Removes from the cache what has not been used for a month.
void store_tidy(void);
// Removes all bakes from a store's folder, and the folder if that empties it.
void store_discard(const char *folder);

// Tells of the progress, and keeps `size` bytes of state now and then. Fails if it is to stop.
bool job_continue(Job *job, double fraction, const void *state, size_t size, GError **error);
// The state that an earlier attempt kept, if it has this size; else NULL. Free it with g_free.
void *job_resume(Job *job, size_t size);
