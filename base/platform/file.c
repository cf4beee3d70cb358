#include "base/platform/file.h"

#include <fcntl.h>
#include <ftw.h>
#include <glib.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utime.h>

static FileStatus status_of(int result, const struct stat *status) {
    if (result != 0)
        return (FileStatus){0};
    return (FileStatus){true,
                        S_ISREG(status->st_mode),
                        status->st_size,
                        status->st_mtim.tv_sec,
                        status->st_mtim.tv_nsec,
                        status->st_dev,
                        status->st_ino};
}

FileStatus file_status(const char *path) {
    struct stat status;
    return status_of(stat(path, &status), &status);
}

FileStatus file_link_status(const char *path) {
    struct stat status;
    return status_of(lstat(path, &status), &status);
}

FileStatus file_stream_status(FILE *stream) {
    struct stat status;
    return status_of(fstat(fileno(stream), &status), &status);
}

bool file_is_writable(const char *path) {
    return access(path, W_OK) == 0;
}

char *file_resolve(const char *path) {
    return realpath(path, NULL); // g_free is free
}

FILE *file_create_unique(char *pattern) {
    int descriptor = g_mkstemp_full(pattern, O_WRONLY | O_CLOEXEC, 0666);
    return descriptor < 0 ? NULL : fdopen(descriptor, "wb");
}

FILE *file_open_sink(void) {
    return fmemopen(NULL, 1, "w+");
}

int64_t file_tell(FILE *stream) {
    return ftello(stream);
}

bool file_seek(FILE *stream, int64_t offset, int origin) {
    return fseeko(stream, offset, origin) == 0;
}

bool file_sync(FILE *stream) {
    return fflush(stream) == 0 && fsync(fileno(stream)) == 0;
}

bool file_sync_path(const char *path) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    bool synced = descriptor >= 0 && fsync(descriptor) == 0;
    if (descriptor >= 0)
        close(descriptor);
    return synced;
}

bool file_replace(const char *from, const char *to) {
    return rename(from, to) == 0;
}

void file_copy_permissions(const char *from, const char *to) {
    struct stat status;
    if (stat(from, &status) == 0)
        chmod(to, status.st_mode & 0777);
}

void file_touch(const char *path) {
    utime(path, NULL);
}

void file_remove(const char *path) {
    unlink(path);
}

static int remove_entry(const char *path, G_GNUC_UNUSED const struct stat *status,
                        G_GNUC_UNUSED int kind, G_GNUC_UNUSED struct FTW *walk) {
    remove(path);
    return 0;
}

void file_remove_tree(const char *path) {
    nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}
