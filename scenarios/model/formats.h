// The model formats. Each has a reader in formats/, which fills a Source from the file's bytes.
#pragma once

#include "scenarios/model/source.h"

typedef struct {
    const char *extension, *name;
    const char *up; // the axis that is up by the format's custom, once it has been read
    bool (*read)(Source *source, GBytes *bytes, GError **error);
} ModelFormat;

// By the file's extension, in any case and before any .gz; NULL for no model.
const ModelFormat *model_format_of(const char *path);

// A model file's name without its folder and extension.
char *model_stem(const char *path);

// Reads a file of any of the formats.
Source *model_open(const char *path, GError **error);
