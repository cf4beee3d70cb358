#include "scenarios/volume/layout.h"

#include "base/io/path.h"
#include "base/platform/search.h"
#include "scenarios/volume/unpack.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_NUMBER = 400,    // characters; a double written out in full has over 300
    LONGEST_SKIP = 64 << 20, // bytes of unpacked data
};

// What is left of one file.
typedef struct {
    const uint8_t *bytes;
    size_t size;
    Location where;
} SampleSource;

static bool truncated(const SampleSource *source, size_t found, size_t wanted, const char *unit,
                      GError **error) {
    return fail_input(error, source->where,
                      "the samples end after %zu of %zu %s. The file is cut short, or its size or "
                      "type is stated wrongly: copy it again, or correct them.",
                      found, wanted, unit);
}

static void advance(SampleSource *source, size_t count) {
    count = MIN(count, source->size);
    if (count)
        source->bytes += count;
    source->size -= count;
}

// GLib leaves out the vertical tab.
static bool is_space(uint8_t byte) {
    return g_ascii_isspace(byte) || byte == '\v';
}

static bool is_separator(uint8_t byte) {
    return is_space(byte) || byte == ',';
}

// Gives whether there was a comma among them.
static bool pass_separators(SampleSource *source) {
    bool comma = false;
    for (; source->size && is_separator(*source->bytes); advance(source, 1))
        comma |= *source->bytes == ',';
    return comma;
}

static bool take_number(SampleSource *source, float *sample) {
    char word[LONGEST_NUMBER + 1], *end = NULL;
    size_t length = 0;
    for (; source->size && length < LONGEST_NUMBER && !is_separator(*source->bytes);
         advance(source, 1))
        word[length++] = (char)*source->bytes;
    word[length] = 0;
    *sample = sample_from(g_ascii_strtod(word, &end));
    if (end == word + length)
        return length < LONGEST_NUMBER;
    // C libraries spell these in their own ways, such as 1.#QNAN.
    *sample = NAN;
    return search_ignoring_case(word, "nan") || search_ignoring_case(word, "inf");
}

static bool read_text(SampleSource *source, float *samples, size_t count, GError **error) {
    bool commas = false;
    for (size_t i = 0; i < count; i++) {
        commas |= pass_separators(source);
        if (!source->size)
            return truncated(source, i, count, "numbers", error);
        if (!take_number(source, &samples[i]))
            return fail_input(
                error, source->where,
                "sample %zu is not a number. Check the encoding that the header states.", i + 1);
    }
    pass_separators(source);
    return !commas || !source->size ||
           fail_input(error, source->where,
                      "the text has commas, and more than %zu numbers between them. Write the "
                      "samples with decimal points, and with spaces between them.",
                      count);
}

static void read_binary(const VolumeLayout *layout, const uint8_t *bytes, float *samples,
                        size_t count) {
    int width = sample_bytes(layout->type);
    BinaryKind kind = sample_kind(layout->type);
    for (size_t i = 0; i < count; i++)
        samples[i] = sample_from(binary_number(bytes + i * width, kind, width, layout->big_endian));
}

static bool decode_hex(SampleSource *source, size_t size, GByteArray *bytes, GError **error) {
    for (int high = -1; bytes->len < size; advance(source, 1)) {
        if (!source->size)
            return truncated(source, bytes->len, size, "bytes", error);
        int digit = g_ascii_xdigit_value((char)*source->bytes);
        if (digit < 0 && !is_space(*source->bytes))
            return fail_input(
                error, source->where,
                "byte %u is not hexadecimal. Check the encoding that the header states.",
                bytes->len + 1);
        if (digit >= 0 && high >= 0)
            g_byte_array_append(bytes, &(uint8_t){high << 4 | digit}, 1);
        if (digit >= 0)
            high = high < 0 ? digit : -1;
    }
    return true;
}

static bool decompress(const VolumeLayout *layout, const SampleSource *source, size_t size,
                       GByteArray *bytes, GError **error) {
    if (layout->byte_skip > LONGEST_SKIP)
        return fail_input(
            error, source->where,
            "over %d MiB of the compressed data are to be skipped. Save the volume without them.",
            LONGEST_SKIP >> 20);
    size += layout->byte_skip;
    Unpacked outcome = unpack(layout->encoding == ENCODING_BZIP2 ? PACKING_BZIP2 : PACKING_DEFLATE,
                              source->bytes, source->size, size, bytes);
    if (outcome == UNPACKED_SHORT)
        return truncated(source, bytes->len, size, "bytes", error);
    return outcome == UNPACKED_WHOLE ||
           fail_input(error, source->where,
                      "the compressed samples are damaged. Copy the file again.");
}

static void skip_lines(SampleSource *source, int64_t count) {
    for (; count > 0 && source->size; count--) {
        const uint8_t *end = memchr(source->bytes, '\n', source->size);
        advance(source, end ? (size_t)(end - source->bytes) + 1 : source->size);
    }
}

// Leaves the source at the first sample, as text or as plain bytes, which may lie in `decoded`. It
// refuses what is too short, so that memory is only taken for samples that are there.
static bool reach_samples(const VolumeLayout *layout, SampleSource *source, size_t count,
                          GByteArray *decoded, GError **error) {
    size_t size = count * sample_bytes(layout->type);
    if (layout->byte_skip == SKIP_TO_TAIL) {
        advance(source, source->size - MIN(size, source->size));
    } else {
        skip_lines(source, layout->line_skip);
        advance(source, layout->stored_skip);
        if (layout->encoding == ENCODING_DEFLATED || layout->encoding == ENCODING_BZIP2) {
            if (!decompress(layout, source, size, decoded, error))
                return false;
            *source = (SampleSource){decoded->data, decoded->len, source->where};
        }
        advance(source, layout->byte_skip);
    }
    if (layout->encoding == ENCODING_HEX) {
        if (!decode_hex(source, size, decoded, error))
            return false;
        *source = (SampleSource){decoded->data, decoded->len, source->where};
    }
    if (layout->encoding != ENCODING_TEXT)
        return source->size >= size || truncated(source, source->size, size, "bytes", error);
    return source->size >= count ||
           fail_input(error, source->where,
                      "%zu bytes cannot hold %zu samples. The file is cut short, or its size is "
                      "stated wrongly: copy it again, or correct that.",
                      source->size, count);
}

Volume *samples_read(const VolumeLayout *layout, GBytes *bytes, const char *path, GError **error) {
    g_autoptr(Volume) volume = NULL;
    guint shares = MAX(layout->files->len, 1);
    size_t count = (size_t)layout->size[0] * layout->size[1] * layout->size[2] / shares;
    for (guint i = 0; i < shares; i++) {
        const char *name = layout->files->len ? layout->files->pdata[i] : path;
        g_autoptr(GBytes) share = layout->files->len
                                      ? path_contents(name, "the volume's data", error)
                                      : g_bytes_ref(bytes);
        if (!share)
            return NULL;
        SampleSource source = {.where = IN_FILE(name)};
        source.bytes = g_bytes_get_data(share, &source.size);
        advance(&source, layout->files->len ? 0 : layout->header_length);
        g_autoptr(GByteArray) decoded = g_byte_array_new();
        if (!reach_samples(layout, &source, count, decoded, error))
            return NULL;
        if (!volume)
            volume = volume_new(layout->size);
        float *samples = volume->samples + i * count;
        if (layout->encoding != ENCODING_TEXT)
            read_binary(layout, source.bytes, samples, count);
        else if (!read_text(&source, samples, count, error))
            return NULL;
    }
    for (size_t i = 0; layout->slope != 0 && i < count * shares; i++)
        volume->samples[i] = sample_from(volume->samples[i] * layout->slope + layout->intercept);
    memcpy(volume->axes, layout->axes, sizeof volume->axes);
    volume_measure(volume);
    return g_steal_pointer(&volume);
}
