#include "base/io/text_file.h"

#include "base/io/gzip.h"
#include "base/io/path.h"
#include "base/platform/file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    CHUNK_SIZE = 1 << 16,
    LONGEST_CHARACTER = 4,
};

typedef enum {
    ENCODING_UNSEEN,
    ENCODING_ASCII, // so far: the first other character decides between the next two
    ENCODING_UTF8,
    ENCODING_WINDOWS,
    ENCODING_WIDE, // UTF-16 or UTF-32
} TextEncoding;

struct TextStream {
    GzipReader *packed; // or else:
    FILE *file;         // or else:
    const char *memory; // its unread part
    size_t memory_size;
    size_t size, limit;
    Location where; // the line that the next chunk starts on
    TextEncoding encoding;
    GIConv converter;
    bool drained, after_return;
    size_t raw_size;
    char raw[CHUNK_SIZE];
};

typedef struct {
    const char *bytes;
    size_t size;
    const char *meaning;
} Signature;

static const Signature byte_order_marks[] = {
    {"\xef\xbb\xbf", 3, NULL},   {"\xff\xfe\0\0", 4, "UTF-32LE"}, {"\0\0\xfe\xff", 4, "UTF-32BE"},
    {"\xff\xfe", 2, "UTF-16LE"}, {"\xfe\xff", 2, "UTF-16BE"},     {0},
};

static const Signature other_formats[] = {
    {"PK\3\4", 4, "a workbook or another zipped document. Save it as CSV UTF-8 or as plain text"},
    {"\xd0\xcf\x11\xe0", 4,
     "an Office workbook or document. Save it as CSV UTF-8 or as plain text"},
    {"{\\rtf", 5, "rich text. Save it as plain text"},
    {"%PDF-", 5, "a PDF document. Name the text file that it was made from"},
    {"\x1f\x8b", 2, "compressed. Unpack it first"},
    {"SQLite format 3", 16, "a database, where a text file is needed. Name the text file"},
    {"$FL2", 4, "an SPSS data file. Save it as CSV"},
    {0},
};

static const Signature *find_signature(const TextStream *stream, const Signature *list) {
    for (; list->bytes; list++)
        if (stream->raw_size >= list->size && memcmp(stream->raw, list->bytes, list->size) == 0)
            return list;
    return NULL;
}

static void consume(TextStream *stream, size_t size) {
    stream->raw_size -= size;
    memmove(stream->raw, stream->raw + size, stream->raw_size);
}

// Without a mark, UTF-16 shows in the zero bytes of its Latin letters, digits and line ends.
static const char *unmarked_wide_encoding(const TextStream *stream) {
    size_t zeros[2] = {0};
    for (size_t i = 0; i < stream->raw_size; i++)
        zeros[i % 2] += stream->raw[i] == 0;
    if (MAX(zeros[0], zeros[1]) * 16 <= stream->raw_size)
        return NULL;
    return zeros[1] > 4 * zeros[0] ? "UTF-16LE" : zeros[0] > 4 * zeros[1] ? "UTF-16BE" : NULL;
}

static bool start_converter(TextStream *stream, TextEncoding encoding, const char *name,
                            GError **error) {
    GIConv converter = g_iconv_open("UTF-8", name);
    if (converter == (GIConv)-1)
        return fail_system(error, "this system cannot read %s text. Save %s as UTF-8.", name,
                           stream->where.file);
    stream->converter = converter;
    stream->encoding = encoding;
    return true;
}

static bool recognise(TextStream *stream, GError **error) {
    const Signature *format = find_signature(stream, other_formats);
    if (format)
        return fail_input(error, IN_FILE(stream->where.file), "this file is %s.", format->meaning);
    const Signature *mark = find_signature(stream, byte_order_marks);
    const char *wide = mark ? mark->meaning : unmarked_wide_encoding(stream);
    if (mark)
        consume(stream, mark->size);
    stream->encoding = mark ? ENCODING_UTF8 : ENCODING_ASCII;
    return !wide || start_converter(stream, ENCODING_WIDE, wide, error);
}

static bool refuse_size(const char *path, size_t limit, GError **error) {
    g_autofree char *most = g_format_size_full(limit, G_FORMAT_SIZE_IEC_UNITS);
    return fail_input(error, IN_FILE(path),
                      "this file is larger than the limit of %s. Check that it is the right file.",
                      most);
}

static bool fill(TextStream *stream, GError **error) {
    size_t room = CHUNK_SIZE - stream->raw_size, size = MIN(room, stream->memory_size);
    if (stream->packed) {
        size = room;
        if (!gzip_read(stream->packed, stream->raw + stream->raw_size, &size, error))
            return false;
    } else if (stream->file) {
        size = fread(stream->raw + stream->raw_size, 1, room, stream->file);
        if (ferror(stream->file))
            return fail_input(error, IN_FILE(stream->where.file),
                              "cannot read this file: %s. Name a text file.", g_strerror(errno));
    } else if (size > 0) {
        memcpy(stream->raw + stream->raw_size, stream->memory, size);
        stream->memory += size;
        stream->memory_size -= size;
    }
    stream->drained = size < room;
    stream->raw_size += size;
    stream->size += size;
    return stream->size <= stream->limit || refuse_size(stream->where.file, stream->limit, error);
}

// Whether a character that starts at `offset` may go on in the next chunk.
static bool may_continue(const TextStream *stream, size_t offset) {
    return !stream->drained && stream->raw_size - offset < LONGEST_CHARACTER;
}

// Each of the three decoders appends what it can, and gives the number of bytes that it took.
static size_t decode_ascii(const TextStream *stream, GString *text) {
    size_t size = 0;
    for (guint64 word; size + sizeof word <= stream->raw_size; size += sizeof word) {
        memcpy(&word, stream->raw + size, sizeof word);
        if (word & 0x8080808080808080u)
            break;
    }
    while (size < stream->raw_size && !(stream->raw[size] & 0x80))
        size++;
    g_string_append_len(text, stream->raw, (gssize)size);
    return size;
}

static size_t decode_utf8(const TextStream *stream, GString *text) {
    const char *end = NULL;
    g_utf8_validate_len(stream->raw, stream->raw_size, &end);
    g_string_append_len(text, stream->raw, end - stream->raw);
    return (size_t)(end - stream->raw);
}

// Whether the bytes from here on would be nonsense in Windows-1252.
static bool is_other_encoding(const TextStream *stream, size_t offset) {
    const guchar *at = (const guchar *)stream->raw + offset;
    size_t left = stream->raw_size - offset;
    // "Ã©" and its like are UTF-8 rows that were pasted into a Windows file.
    if (*at == 0xc3 && (left > 1 ? (at[1] & 0xc0) == 0x80 : !stream->drained))
        return true;
    // Chinese or Russian words give four accented letters or signs in a row; Western ones hardly
    // do.
    return left >= 4 && MIN(MIN(at[0], at[1]), MIN(at[2], at[3])) > 0xa0 &&
           memcmp(at, at + 1, 3) != 0;
}

static size_t decode_converted(TextStream *stream, GString *text) {
    size_t size = stream->raw_size;
    for (size_t i = 0; stream->encoding == ENCODING_WINDOWS && i < size; i++)
        if (is_other_encoding(stream, i))
            size = i;
    size_t start = text->len, unread = size, room = 3 * size;
    g_string_set_size(text, start + room);
    char *from = stream->raw, *to = text->str + start;
    g_iconv(stream->converter, &from, &unread, &to, &room);
    g_string_truncate(text, (size_t)(to - text->str));
    return size - unread;
}

static bool decode(TextStream *stream, GString *text, GError **error) {
    if (stream->encoding == ENCODING_ASCII) {
        consume(stream, decode_ascii(stream, text));
        if (stream->raw_size == 0 || may_continue(stream, 0))
            return true;
        if (g_unichar_validate(g_utf8_get_char_validated(stream->raw, (gssize)stream->raw_size)))
            stream->encoding = ENCODING_UTF8;
        else if (!start_converter(stream, ENCODING_WINDOWS, "WINDOWS-1252", error))
            return false;
    }
    consume(stream, stream->encoding == ENCODING_UTF8 ? decode_utf8(stream, text)
                                                      : decode_converted(stream, text));
    return true;
}

static void unify_line_ends(TextStream *stream, GString *text, size_t start) {
    if (!stream->after_return && !memchr(text->str + start, '\r', text->len - start))
        return;
    size_t size = start;
    bool after_return = stream->after_return;
    for (size_t i = start; i < text->len; i++) {
        char byte = text->str[i];
        if (byte != '\n' || !after_return)
            text->str[size++] = byte == '\r' ? '\n' : byte;
        after_return = byte == '\r';
    }
    stream->after_return = after_return;
    g_string_truncate(text, size);
}

static bool check_chunk(TextStream *stream, const char *chunk, size_t size, GError **error) {
    size_t length = strlen(chunk);
    for (const char *end = chunk; (end = strchr(end, '\n')) && stream->where.line < G_MAXINT; end++)
        stream->where.line++;
    bool stuck = stream->raw_size > 0 && !may_continue(stream, 0);
    if (length < size || (stuck && stream->encoding == ENCODING_UTF8 && !stream->raw[0]))
        return fail_input(error, stream->where,
                          "this is binary data, not text. Save the file as UTF-8 text.");
    if (stuck)
        return fail_input(error, stream->where,
                          "this line is damaged, or is in another encoding than the rest of the "
                          "file or than UTF-8, UTF-16 and Windows-1252. Save the file as UTF-8.");
    return true;
}

bool text_stream_read(TextStream *stream, GString *text, GError **error) {
    size_t start = text->len;
    if (!fill(stream, error) ||
        (stream->encoding == ENCODING_UNSEEN && !recognise(stream, error)) ||
        !decode(stream, text, error))
        return false;
    // DOS programs end a file with Ctrl-Z.
    if (stream->drained && text->len > start && text->str[text->len - 1] == '\x1a')
        g_string_truncate(text, text->len - 1);
    unify_line_ends(stream, text, start);
    return check_chunk(stream, text->str + start, text->len - start, error);
}

bool text_stream_ended(const TextStream *stream) {
    return stream->drained;
}

TextStream *text_stream_from_bytes(const void *bytes, size_t size, const char *name) {
    TextStream *stream = g_new0(TextStream, 1);
    stream->memory = bytes;
    stream->memory_size = stream->limit = size;
    stream->where = (Location){g_intern_string(name), 1};
    return stream;
}

static TextStream *unpack_if_gzipped(TextStream *stream) {
    char start[3];
    bool packed = gzip_is_packed(start, fread(start, 1, sizeof start, stream->file));
    rewind(stream->file);
    g_autoptr(GBytes) bytes = packed ? path_contents(stream->where.file, "the file", NULL) : NULL;
    stream->packed = bytes ? gzip_open(bytes, stream->where.file) : NULL;
    return stream;
}

TextStream *text_stream_open(const char *path, size_t limit, GError **error) {
    g_autoptr(TextStream) stream = text_stream_from_bytes(NULL, 0, path);
    stream->limit = limit;
    stream->file = fopen(path, "rb");
    FileStatus facts = stream->file ? file_stream_status(stream->file) : (FileStatus){0};
    if (!facts.exists)
        fail_input(error, IN_FILE(path), "cannot open this file: %s. Check its name and folder.",
                   g_strerror(errno));
    else if (facts.regular && (guint64)facts.size > limit)
        refuse_size(path, limit, error);
    else if (facts.regular)
        return unpack_if_gzipped(g_steal_pointer(&stream));
    else
        return g_steal_pointer(&stream);
    return NULL;
}

void text_stream_close(TextStream *stream) {
    if (!stream)
        return;
    if (stream->file)
        fclose(stream->file);
    g_clear_pointer(&stream->packed, gzip_close);
    if (stream->converter)
        g_iconv_close(stream->converter);
    g_free(stream);
}

static char *read_all(TextStream *stream, GError **error) {
    g_autoptr(GString) text = g_string_new(NULL);
    while (!text_stream_ended(stream))
        if (!text_stream_read(stream, text, error))
            return NULL;
    return g_string_free(g_steal_pointer(&text), FALSE);
}

char *text_file_read(const char *path, size_t limit, GError **error) {
    g_autoptr(TextStream) stream = text_stream_open(path, limit, error);
    return stream ? read_all(stream, error) : NULL;
}

char *text_file_decode(const void *bytes, size_t size, const char *name, GError **error) {
    g_autoptr(TextStream) stream = text_stream_from_bytes(bytes, size, name);
    return read_all(stream, error);
}
