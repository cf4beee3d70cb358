// Advisory locks. They belong to the descriptor, not the process, so they also hold within one
// program, and the system drops those of a killed one. After a failure, errno has the cause.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    BYTE_UNLOCKED,
    BYTE_SHARED,
    BYTE_EXCLUSIVE,
} ByteLock;

extern const int LOCK_OFFSET_BITS; // in the number of a byte, with its sign

// Each gives a descriptor, or -1.
int lock_create(const char *path); // or opens the file, unless it is a link
int lock_open_to_test(const char *path);
int lock_open_folder(const char *path);
void lock_close(int descriptor); // drops its locks; -1 is ignored

// Waits for others to let go, for up to `timeout_ms`.
bool lock_byte(int descriptor, int64_t byte, ByteLock kind, int timeout_ms);
bool lock_byte_is_held(int descriptor, int64_t byte); // through another descriptor
bool lock_folder(int descriptor, bool wait);
// Whether `path` is still the descriptor's file.
bool lock_has_path(int descriptor, const char *path);
