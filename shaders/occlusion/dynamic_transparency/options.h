// The settings of dynamic transparency, read once.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/scene/scene.h"

// Both in the order of their setting's choices.
typedef enum {
    MASK_OUTLINE,
    MASK_CIRCLE,
    MASK_ELLIPSE,
} MaskShape;

typedef enum {
    GRANULARITY_PIXEL,
    GRANULARITY_SURFACE,
    GRANULARITY_OBJECT,
    GRANULARITY_REGION,
} Granularity;

typedef struct {
    bool guaranteed;
    float share, opacity, border_opacity;
    MaskShape mask;
    int border;
    Granularity granularity;
    int searchlight; // its radius, or 0 in passive mode
    int layers;      // or 0 for any number
} TransparencyOptions;

extern const Setting transparency_settings[];

TransparencyOptions transparency_options(const Settings *settings);
bool transparency_check(const Settings *settings, GError **error);
bool transparency_check_scene(const Settings *settings, const Scene *scene, GError **error);
