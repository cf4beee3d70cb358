#include "db/file/lock_file.h"

#include "base/random.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PRESENCE_BYTE, // every writer shares it
    DOOR_BYTE,
    FIRST_PERSON_BYTE,
};

struct LockFile {
    char *path;
    int descriptor;
};

static char *lock_path(const char *path) {
    return g_strconcat(path, ".sightline-lock", NULL);
}

static struct flock byte_lock(off_t byte, short type) {
    return (struct flock){.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
}

// These locks belong to the descriptor, not the process, so they also hold within one program.
static bool try_lock(int descriptor, off_t byte, short type) {
    struct flock lock = byte_lock(byte, type);
    return fcntl(descriptor, F_OFD_SETLK, &lock) == 0;
}

static bool take_door(int descriptor) {
    for (int waited_ms = 0; !try_lock(descriptor, DOOR_BYTE, F_WRLCK); waited_ms += 5) {
        if (waited_ms >= PATIENCE_MS || (errno != EAGAIN && errno != EACCES))
            return false;
        g_usleep(5000);
    }
    return true;
}

static bool still_named(int descriptor, const char *path) {
    struct stat held, named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino;
}

LockFile *lock_file_enter(const char *path, const char *name, GError **error) {
    g_autofree char *file = lock_path(path);
    for (;;) {
        int descriptor = open(file, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        if (descriptor < 0) {
            fail_system(error,
                        "%s: cannot write beside the database: %s. Check that its folder is not "
                        "read-only and the disk not full, then try again.",
                        name, g_strerror(errno));
            return NULL;
        }
        if (!take_door(descriptor) || !try_lock(descriptor, PRESENCE_BYTE, F_RDLCK)) {
            close(descriptor);
            fail_system(error,
                        "%s: the database is locked by a merge or a withdrawal, or its disk has no "
                        "file locks. Wait and try again, or use a local disk.",
                        name);
            return NULL;
        }
        if (still_named(descriptor, file)) {
            LockFile *lock_file = g_new(LockFile, 1);
            *lock_file = (LockFile){g_steal_pointer(&file), descriptor};
            return lock_file;
        }
        close(descriptor); // the last writer removed it while we waited
    }
}

void lock_file_release_gate(LockFile *lock_file) {
    try_lock(lock_file->descriptor, DOOR_BYTE, F_UNLCK);
}

static bool is_locked(int descriptor, off_t byte) {
    struct flock lock = byte_lock(byte, F_WRLCK);
    return fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

bool lock_file_is_alone(LockFile *lock_file) {
    return take_door(lock_file->descriptor) && !is_locked(lock_file->descriptor, PRESENCE_BYTE);
}

void lock_file_leave(LockFile *lock_file) {
    if (lock_file_is_alone(lock_file))
        unlink(lock_file->path);
    close(lock_file->descriptor);
    g_free(lock_file->path);
    g_free(lock_file);
}

static off_t person_byte(const char *participant) {
    Random hash = random_stream(0, participant);
    return FIRST_PERSON_BYTE + (off_t)(random_bits(&hash) >> (66 - 8 * sizeof(off_t)));
}

int lock_file_claim(const char *path, const char *participant) {
    g_autofree char *file = lock_path(path);
    int descriptor = open(file, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (descriptor < 0 || try_lock(descriptor, person_byte(participant), F_WRLCK))
        return descriptor;
    close(descriptor);
    return -1;
}

bool lock_file_is_claimed(const char *path, const char *participant) {
    g_autofree char *file = lock_path(path);
    int descriptor = open(file, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    bool claimed = is_locked(descriptor, person_byte(participant));
    close(descriptor);
    return claimed;
}
