// Shapes text in the study's font and direction, and keeps the results while they are in use.
#pragma once

#include "base/settings/settings.h"

#include <pango/pango.h>

typedef enum {
    ALIGN_START, // where reading begins
    ALIGN_MIDDLE,
    ALIGN_END,
} Alignment;

typedef enum {
    TEXT_PLAIN,
    TEXT_FORMATTED, // with emphasis and key caps
    TEXT_TYPED,     // by the participant: each paragraph finds its own direction
} TextKind;

typedef struct {
    double size;
    bool strong;
    Alignment alignment;
    TextKind kind;
} Type;

typedef struct Lettering Lettering;

Lettering *lettering_new(const Settings *strings);
void lettering_free(Lettering *lettering);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Lettering, lettering_free)

// Sizes are in pixels; a width of 0 never wraps. The layout lives at least until the next sweep.
PangoLayout *lettering_layout(Lettering *lettering, const char *text, Type type, int width);
// Forgets the layouts that were not asked for since the last sweep.
void lettering_sweep(Lettering *lettering);
