// Gzipped input, told by its content. A reader that takes a whole file uses gzip_contents in place
// of path_contents, and gzip_extension to tell its format. text_stream_open unpacks by itself.
#pragma once

#include "base/error.h"

bool gzip_is_packed(const void *bytes, size_t size);

// In lower case and before any .gz: ".nii" for "Head.NII.gz", and "" for none. Free it with g_free.
char *gzip_extension(const char *path);

// A file's contents, unpacked if need be. More than `limit` bytes are refused. `what` is for
// messages, such as "the picture".
GBytes *gzip_contents(const char *path, const char *what, size_t limit, GError **error);
// The same for bytes in memory, as a new reference.
GBytes *gzip_unpack(GBytes *bytes, const char *name, size_t limit, GError **error);
// Up to `size` bytes of the start, for a look at a signature or a header. Empty if it is
// unreadable.
GBytes *gzip_head(const char *path, size_t size);

// Unpacks a piece at a time. Several members may be joined end to end, as bgzip writes them.
typedef struct GzipReader GzipReader;

// `name` is for messages, and must outlive the reader.
GzipReader *gzip_open(GBytes *packed, const char *name);
void gzip_close(GzipReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(GzipReader, gzip_close)

// Fills the buffer unless the data end. `size` is its room, and becomes the number of bytes read.
bool gzip_read(GzipReader *reader, void *buffer, size_t *size, GError **error);
