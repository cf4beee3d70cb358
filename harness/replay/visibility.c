#include "harness/replay/visibility.h"

#include "base/command.h"
#include "base/io/progress_bar.h"
#include "base/platform/signals.h"
#include "harness/replay/examples.h"
#include "harness/window/offscreen.h"

#include <math.h>

// Frames this far apart are looked at first, so a shorter glimpse can be missed.
#define STRIDE_SECONDS 0.1

static bool shows_wanted(const Playback *playback, int number, ObjectVisibility *visibilities) {
    const Trial *trial = playback->presentation->trial;
    Frame frame = playback_frame(playback, number);
    compositor_visibility(playback->presentation->compositor, &frame, false, visibilities);
    for (int i = 0; i < trial->scene->object_count; i++)
        if (trial->wanted[i] && visibilities[i].pixels)
            return true;
    return false;
}

static bool looks_the_same(const Scene *scene, const FrameRecord *a, const FrameRecord *b) {
    return !scene->animate && a->x == b->x && a->y == b->y && a->z == b->z && a->yaw == b->yaw &&
           a->pitch == b->pitch && a->zoom == b->zoom && a->bend_x == b->bend_x &&
           a->bend_y == b->bend_y && a->pointer_x == b->pointer_x && a->pointer_y == b->pointer_y;
}

static double first_visible(const Playback *playback) {
    const FrameRecord *frames = playback->recording->result.frames;
    int count = playback->recording->result.frame_count;
    const Scene *scene = playback->presentation->trial->scene;
    g_autofree ObjectVisibility *visibilities = g_new(ObjectVisibility, scene->object_count);
    for (int number = 0, hidden = -1; number < count; number++) {
        bool due = hidden < 0 || number == count - 1 ||
                   frames[number + 1].shown_s - frames[hidden].shown_s > STRIDE_SECONDS;
        if (!due)
            continue;
        if ((hidden >= 0 && looks_the_same(scene, &frames[hidden], &frames[number])) ||
            !shows_wanted(playback, number, visibilities)) {
            hidden = number;
            continue;
        }
        int first = hidden + 1;
        while (first < number && !shows_wanted(playback, first, visibilities))
            first++;
        return frames[first].shown_s;
    }
    return NAN;
}

bool visibility_measure(const Registries *registries, const char *database, const char *participant,
                        char **assignments, GError **error) {
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    g_autoptr(Store) store = offscreen ? store_open(database, STORE_WRITE, error) : NULL;
    g_autoptr(GArray) keys = store ? recordings_unmeasured(store, participant, error) : NULL;
    bool working = keys != NULL;
    ProgressBar bar = {"Finding when targets first showed"};
    for (guint i = 0; working && i < keys->len; i++) {
        const AttemptKey *key = &g_array_index(keys, AttemptKey, i);
        g_autoptr(Playback) playback = playback_open(offscreen_renderer(offscreen), registries,
                                                     store, key, assignments, error);
        working =
            playback && recording_set_first_visible(store, key, first_visible(playback), error);
        if (working && i + 1 < keys->len && signals_stop_requested())
            working = fail_system(error, "It was stopped.");
        progress_bar_show(&bar, (i + 1.0) / keys->len);
    }
    progress_bar_end(&bar);
    g_autoptr(GError) cause = NULL;
    if (working && !examples_replay(offscreen_renderer(offscreen), registries, store, participant,
                                    assignments, &cause))
        command_say("warning: the report will lack a picture of a stimulus: %s", cause->message);
    return working;
}
