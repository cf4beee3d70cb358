#include "db/file/lock_file.h"

#include "base/platform/file.h"
#include "base/platform/lock.h"
#include "base/random.h"

#include <errno.h>

// Released programs lock the same bytes.
enum {
    PRESENCE_BYTE, // every writer shares it
    GATE_BYTE,
    FIRST_PERSON_BYTE,
};

struct LockFile {
    char *path;
    int descriptor;
};

static char *lock_path(const char *path) {
    return g_strconcat(path, ".sightline-lock", NULL);
}

static bool take_gate(int descriptor) {
    return lock_byte(descriptor, GATE_BYTE, BYTE_EXCLUSIVE, PATIENCE_MS);
}

LockFile *lock_file_enter(const char *path, const char *name, GError **error) {
    g_autofree char *file = lock_path(path);
    for (;;) {
        int descriptor = lock_create(file);
        if (descriptor < 0) {
            fail_system(error,
                        "%s: cannot write beside the database: %s. Check that its folder is not "
                        "read-only and the disk not full, then try again.",
                        name, g_strerror(errno));
            return NULL;
        }
        if (!take_gate(descriptor) || !lock_byte(descriptor, PRESENCE_BYTE, BYTE_SHARED, 0)) {
            lock_close(descriptor);
            fail_system(error,
                        "%s: the database is locked by a merge or a withdrawal, or its disk has no "
                        "file locks. Wait and try again, or use a local disk.",
                        name);
            return NULL;
        }
        if (lock_has_path(descriptor, file)) {
            LockFile *lock_file = g_new(LockFile, 1);
            *lock_file = (LockFile){g_steal_pointer(&file), descriptor};
            return lock_file;
        }
        lock_close(descriptor); // the last writer removed it while we waited
    }
}

void lock_file_release_gate(LockFile *lock_file) {
    lock_byte(lock_file->descriptor, GATE_BYTE, BYTE_UNLOCKED, 0);
}

bool lock_file_is_alone(LockFile *lock_file) {
    return take_gate(lock_file->descriptor) &&
           !lock_byte_is_held(lock_file->descriptor, PRESENCE_BYTE);
}

void lock_file_leave(LockFile *lock_file) {
    if (lock_file_is_alone(lock_file))
        file_remove(lock_file->path);
    lock_close(lock_file->descriptor);
    g_free(lock_file->path);
    g_free(lock_file);
}

static int64_t person_byte(const char *participant) {
    Random hash = random_stream(0, participant);
    return FIRST_PERSON_BYTE + (int64_t)(random_bits(&hash) >> (66 - LOCK_OFFSET_BITS));
}

int lock_file_claim(const char *path, const char *participant) {
    g_autofree char *file = lock_path(path);
    int descriptor = lock_create(file);
    if (descriptor < 0 || lock_byte(descriptor, person_byte(participant), BYTE_EXCLUSIVE, 0))
        return descriptor;
    lock_close(descriptor);
    return -1;
}

bool lock_file_is_claimed(const char *path, const char *participant) {
    g_autofree char *file = lock_path(path);
    int descriptor = lock_open_to_test(file);
    if (descriptor < 0)
        return false;
    bool claimed = lock_byte_is_held(descriptor, person_byte(participant));
    lock_close(descriptor);
    return claimed;
}
