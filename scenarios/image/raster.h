// A picture or a clip as a whole scene. It is copied to the display, so no camera, light or
// anti-aliasing touches it. Making the scene needs only its size: pixels come with raster_load.
// Points of such a scene are the file's pixels, (x, y, 0) from its top left.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/image/shared.h"
#include "scenarios/scene/scene.h"

// The rows of a scenario's table that raster_scene reads.
// clang-format off
#define RASTER_SETTINGS(prefix)                                                                    \
    {prefix ".scale", SETTING_NUMBER, NULL, 0.01, 64, "1",                                         \
     .help = "Screen pixels to one pixel of the file."},                                           \
    {prefix ".fit", SETTING_CHOICE, .initial = "none",                                             \
     .choices = CHOICES("none", "shrink", "fill"),                                                 \
     .help = "None refuses what is too large for its place, shrink scales that down, and fill "    \
             "scales either way. The shape stays."},                                               \
    {prefix ".smooth", SETTING_BOOLEAN, .initial = "true",                                         \
     .help = "Whether enlarging interpolates, or repeats pixels."}
// clang-format on

typedef enum {
    FIT_NONE,
    FIT_SHRINK,
    FIT_FILL,
    FIT_STRETCH, // for masks
} RasterFit;

typedef struct {
    GPtrArray *images; // all of one size
    double *times;     // at which each starts, then the end; NULL for a still
} RasterFrames;

void raster_frames_free(RasterFrames *frames);
// Takes the image, which may be NULL after an error.
RasterFrames *raster_frames_of(Image *image);

typedef struct {
    const char *prefix; // of its settings
    SharedKind frames;  // RasterFrames, from a path
    // Finds the size, and damage, faster than reading would. May be NULL.
    bool (*probe)(const char *path, int *width, int *height, GError **error);
} RasterFormat;

typedef struct {
    const RasterFormat *format;
    char *path, *key;
    int width, height;
    double duration; // 0 for a still
    double scale;
    RasterFit fit;
    bool smooth, loops;
    Shared *source, *rendition; // NULL until needed
} Raster;

// From the settings PREFIX.file and RASTER_SETTINGS.
Scene *raster_scene(const RasterFormat *format, const Settings *settings, GError **error);
// A scene that stretches a picture over its whole place, without smoothing. It takes the image.
Scene *raster_scene_of(Image *image);
Raster *scene_raster(const Scene *scene); // or NULL
// The scene of the right eye's picture, if this is the left one of a stereo pair; else NULL.
Scene *scene_right_picture(const Scene *scene);

bool raster_load(Raster *raster, GError **error);
// The file's own frames, once it is loaded.
const RasterFrames *raster_frames(const Raster *raster);
// The number of the frame for a time, counted on through the loops.
int64_t raster_frame_at(const Raster *raster, double seconds);
// When that frame is due.
double raster_frame_time(const Raster *raster, int64_t frame);

// In whole pixels from the top left of its place.
typedef struct {
    int x, y, width, height;
    bool fits; // if not, it has been shrunk against the settings, which only a thumbnail may show
} RasterPlacement;

RasterPlacement raster_place(const Raster *raster, int width, int height);
// The file's pixel at a pixel of its place, and the reverse.
vec2s raster_from_place(const Raster *raster, RasterPlacement placement, vec2s pixel);
vec2s raster_to_place(const Raster *raster, RasterPlacement placement, vec2s point);

// The loaded frames over the background, and shrunk if their placement is smaller. Unref the
// array. The raster holds on to the last one, for any other that asks for the same.
GPtrArray *raster_rendition(Raster *raster, RasterPlacement placement, vec3s background);
