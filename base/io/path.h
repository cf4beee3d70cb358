// File paths, and plain facts about the files that they name.
#pragma once

#include "base/error.h"

// The way from one absolute folder to an absolute path, such as "../models/car.obj".
char *path_relative(const char *path, const char *folder);

// The names in a folder that end in `suffix`, without it, in order. Empty if there is no folder.
char **path_list_stems(const char *folder, const char *suffix);

// The contents of a file, mapped into memory. A folder, a device or a pipe is refused, as reading
// one might never end. `what` is for the message, such as "the picture".
GBytes *path_contents(const char *path, const char *what, GError **error);

// Appends a line that changes when the file's size or time does.
void path_stamp(const char *path, GString *lines);

// The hash of a file's contents, in hexadecimal.
char *path_sha256(const char *path, GError **error);

// Whether nothing is there, or a file without bytes.
bool path_is_unused(const char *path);
