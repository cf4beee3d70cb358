// A video file, played by the trial's clock.
#include "scenarios/definition.h"
#include "scenarios/image/raster.h"
#include "scenarios/modifiers/footage/frame_sequence.h"

static const Setting settings_table[] = {
    {"clip.file", SETTING_PATH, .help = "The video to play, without its sound. Needs ffmpeg."},
    {"clip.loop", SETTING_BOOLEAN, .initial = "false",
     .help = "Whether it starts again at its end, or its last frame stays."},
    RASTER_SETTINGS("clip"),
    {0}};

static void *read_video(const void *path, GError **error) {
    FrameSequence *sequence = frame_sequence_from_clip(path, error);
    if (!sequence)
        return NULL;
    RasterFrames *frames = g_new(RasterFrames, 1);
    *frames =
        (RasterFrames){g_ptr_array_ref(sequence->frames),
                       g_memdup2(sequence->times, (sequence->frames->len + 1) * sizeof(double))};
    frame_sequence_unref(sequence);
    return frames;
}

static Scene *create(const Settings *settings, GError **error) {
    static const RasterFormat format = {"clip", {read_video, (GDestroyNotify)raster_frames_free}};
    Scene *scene = raster_scene(&format, settings, error);
    if (scene)
        scene_raster(scene)->loops = settings_boolean(settings, "clip.loop");
    return scene;
}

const Scenario clip_scenario = {"clip", settings_table, create, .capabilities = MAKES_RASTER,
                                .grey = 128};
