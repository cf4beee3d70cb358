// What ISO C cannot do with files. After a failure, errno has the cause.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    bool exists, regular;
    int64_t size, modified_s, modified_ns; // the last is within that second
    uint64_t device, inode;
} FileStatus; // all zero where there is no file

FileStatus file_status(const char *path);
FileStatus file_link_status(const char *path); // of a link itself, not its target
FileStatus file_stream_status(FILE *stream);
bool file_is_writable(const char *path);
// The absolute path without links, or NULL if there is no such file.
char *file_resolve(const char *path);

// Creates a file for writing, and puts its name in place of the XXXXXX in `pattern`.
FILE *file_create_unique(char *pattern);
// A stream whose bytes go nowhere.
FILE *file_open_sink(void);
// As ftell and fseek, for files of any size.
int64_t file_tell(FILE *stream);
bool file_seek(FILE *stream, int64_t offset, int origin);

// Both return once the bytes are on the disk. A folder's are its names; not every file system can.
bool file_sync(FILE *stream);
bool file_sync_path(const char *path);

// Renames in one step, over any file at `to`.
bool file_replace(const char *from, const char *to);
void file_copy_permissions(const char *from, const char *to);
void file_touch(const char *path);
void file_remove(const char *path);
void file_remove_tree(const char *path); // follows no links
