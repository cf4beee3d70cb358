// Where a file keeps a volume's samples, and in what form.
#pragma once

#include "base/io/binary.h"
#include "scenarios/volume/block.h"

typedef enum {
    SAMPLE_UINT8,
    SAMPLE_INT8,
    SAMPLE_UINT16,
    SAMPLE_INT16,
    SAMPLE_UINT32,
    SAMPLE_INT32,
    SAMPLE_UINT64,
    SAMPLE_INT64,
    SAMPLE_FLOAT32,
    SAMPLE_FLOAT64,
    SAMPLE_TYPES
} SampleType;

extern const char *const sample_type_names[]; // ends with NULL
int sample_bytes(SampleType type);
BinaryKind sample_kind(SampleType type);

// NaN for what a float cannot hold.
static inline float sample_from(double value) {
    return fabs(value) <= FLT_MAX ? (float)value : NAN;
}

typedef enum {
    ENCODING_RAW,
    ENCODING_DEFLATED, // gzip or zlib
    ENCODING_BZIP2,
    ENCODING_TEXT,
    ENCODING_HEX,
} Encoding;

enum {
    SKIP_TO_TAIL = -1 // the samples are the file's last bytes
};

typedef struct {
    const char *format;
    int size[3];
    vec3s axes[3]; // as in a Volume, in the file's own space
    SampleType type;
    bool big_endian;
    Encoding encoding;
    // Passed over in this order. Any unpacking comes between the last two.
    int64_t line_skip, stored_skip, byte_skip;
    GPtrArray *files;     // paths with equal shares of the samples; none if they follow the header
    size_t header_length; // bytes
    double slope, intercept; // from a stored number to the sample, unless the slope is 0
} VolumeLayout;

VolumeLayout volume_layout_start(const char *format);
void volume_layout_clear(VolumeLayout *layout);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VolumeLayout, volume_layout_clear)

// Each takes three numbers, and refuses what cannot be shown.
bool volume_layout_set_size(VolumeLayout *layout, const double *size, Location where,
                            GError **error);
bool volume_layout_set_spacing(VolumeLayout *layout, const double *spacing, Location where,
                               GError **error);
// Nine numbers: each axis in turn.
bool volume_layout_set_axes(VolumeLayout *layout, const double *axes, Location where,
                            GError **error);

// Turns the bytes that a layout points at into samples. `bytes` are the header's file, at `path`.
Volume *samples_read(const VolumeLayout *layout, GBytes *bytes, const char *path, GError **error);
