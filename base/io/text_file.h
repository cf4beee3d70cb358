// Text files as people save them, turned into UTF-8 with LF line ends.
#pragma once

#include "base/error.h"

// Reads UTF-8 or UTF-16, with or without a byte-order mark, and Windows-1252; CRLF and CR become
// LF. A gzipped file is unpacked.
// A file over `limit` bytes, a workbook or another binary file is an input error.
char *text_file_read(const char *path, size_t limit, GError **error);

// The same for bytes in memory. `name` is for messages.
char *text_file_decode(const void *bytes, size_t size, const char *name, GError **error);

// The same decoding a chunk at a time, for files that are too large to hold.
typedef struct TextStream TextStream;

TextStream *text_stream_open(const char *path, size_t limit, GError **error);
// The bytes must outlive the stream.
TextStream *text_stream_from_bytes(const void *bytes, size_t size, const char *name);
void text_stream_close(TextStream *stream);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TextStream, text_stream_close)

// Appends the next chunk to `text`. A chunk ends between characters, and may be empty.
bool text_stream_read(TextStream *stream, GString *text, GError **error);
bool text_stream_ended(const TextStream *stream);
