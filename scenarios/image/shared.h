// Things that are slow to make, shared by key for as long as anyone holds them. One thread can so
// prepare what another is about to ask for, and nothing stays that no scene needs.
#pragma once

#include "base/error.h"

typedef struct Shared Shared;

typedef struct {
    void *(*make)(const void *data, GError **error);
    GDestroyNotify destroy;
} SharedKind;

// Makes it unless it exists, and waits if another thread is doing so. A failure is not remembered.
Shared *shared_acquire(const SharedKind *kind, const char *key, const void *data, GError **error);
void shared_release(Shared *shared);
const void *shared_value(const Shared *shared);
