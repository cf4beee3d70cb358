// The model formats, and checks that a file is whole. Assimp takes some cut files for complete
// ones, and crashes or hangs on others, so it only sees bytes that have passed through here.
#pragma once

#include "base/error.h"

enum {
    MODEL_LARGEST_FILE = 1 << 30
};

typedef struct {
    const char *extension, *name;
    const char *up; // the axis that is up by the format's custom, once Assimp has read it
    bool linear;    // its colours are linear light and not sRGB
    // The file as Assimp should see it, or NULL if it is cut short or damaged.
    GBytes *(*prepare)(GBytes *bytes, const char *path, GError **error);
} ModelFormat;

// By the file's extension, in any case; NULL for no model.
const ModelFormat *model_format_of(const char *path);

// A model file's name without its folder and extension.
char *model_stem(const char *path);
