#include "base/platform/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

const int LOCK_OFFSET_BITS = 8 * sizeof(off_t);

int lock_create(const char *path) {
    return open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
}

int lock_open_to_test(const char *path) {
    return open(path, O_RDONLY | O_CLOEXEC);
}

int lock_open_folder(const char *path) {
    return open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

void lock_close(int descriptor) {
    if (descriptor >= 0)
        close(descriptor);
}

static struct flock one_byte(int64_t byte, ByteLock kind) {
    static const short types[] = {F_UNLCK, F_RDLCK, F_WRLCK};
    return (struct flock){.l_type = types[kind], .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
}

bool lock_byte(int descriptor, int64_t byte, ByteLock kind, int timeout_ms) {
    struct flock lock = one_byte(byte, kind);
    for (int waited_ms = 0; fcntl(descriptor, F_OFD_SETLK, &lock) != 0; waited_ms += 5) {
        if (waited_ms >= timeout_ms || (errno != EAGAIN && errno != EACCES))
            return false;
        g_usleep(5000);
    }
    return true;
}

bool lock_byte_is_held(int descriptor, int64_t byte) {
    struct flock lock = one_byte(byte, BYTE_EXCLUSIVE);
    return fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

bool lock_folder(int descriptor, bool wait) {
    return flock(descriptor, wait ? LOCK_EX : LOCK_EX | LOCK_NB) == 0;
}

bool lock_has_path(int descriptor, const char *path) {
    struct stat held, named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino;
}
