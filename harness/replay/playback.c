#include "harness/replay/playback.h"

#include "base/io/path.h"
#include "harness/replay/stored_files.h"
#include "harness/run/viewing.h"
#include "trials/protocol/shape.h"
#include "trials/protocol/tasks.h"
#include "trials/session/stored_settings.h"
#include "trials/simulation/simulation.h"
#include "trials/tasks/stimuli.h"

#include <math.h>
#include <string.h>

static Settings *stored_settings(Arena *arena, const SettingsRegistry *registry, const char *lines,
                                 const char *protocol, char **assignments, GError **error) {
    Settings *settings = arena_settings(arena, settings_new(registry));
    if (!settings_assign_all(settings, assignments, error))
        return NULL;
    g_auto(GStrv) each = g_strsplit(lines ? lines : "", "\n", -1);
    for (char **line = each; *line; line++) {
        g_autofree char *name = g_strndup(*line, strcspn(*line, "="));
        if (registry_find(registry, name) && settings_given(settings, name))
            continue;
        if (!stored_settings_read(settings, *line, protocol, error)) {
            g_prefix_error(error, "a stored setting cannot be used here (--set replaces it): ");
            return NULL;
        }
    }
    return settings;
}

static bool check_files(const Recording *recording, const Task *task, const Settings *settings,
                        GError **error) {
    g_auto(GStrv) paths = stimuli_files(task, settings, error);
    for (char **path = paths; path && *path; path++) {
        g_autofree char *hash = path_sha256(*path, error);
        bool known = false;
        for (int i = 0; i < recording->file_count; i++)
            known |= g_strcmp0(recording->files[i].sha256, hash) == 0;
        if (!known)
            return hash &&
                   fail_input(error, IN_FILE(*path),
                              "this is not the file that the participant saw. Restore it, or "
                              "point to the original with --set.");
    }
    return paths != NULL;
}

static Trial *set_up_again(Arena *arena, const Registries *registries, const Recording *recording,
                           char **assignments, GError **error) {
    const char *path = recording->trial.protocol_path, *name = recording->trial.task;
    if (!stored_files_restore(registries->settings, recording, error))
        return NULL;
    const Task *task = read_stored_task(arena, registries, recording->protocol, path, name, NULL);
    task = task ? task : task_find(name);
    if (!task || !recording->result.frame_count) {
        fail_input(error, NOWHERE, "%s",
                   task ? "this attempt ended before any frame was stored. Choose another."
                        : "this version does not know the trial's task. Update Sightline.");
        return NULL;
    }
    Settings *settings = stored_settings(arena, registries->settings, recording->trial.settings,
                                         path, assignments, error);
    Settings *strings = settings ? stored_settings(arena, registries->strings, recording->strings,
                                                   path, NULL, error)
                                 : NULL;
    if (!strings || !check_files(recording, task, settings, error))
        return NULL;
    Trial *trial =
        arena_keep(arena, trial_new(task, registries->responses, settings, strings, error),
                   (GDestroyNotify)trial_free);
    if (trial) {
        trial->screen.progress = recording->trial.progress;
        trial->screen.status = recording->trial.caption;
    }
    return trial;
}

// A simulated participant saw small frames, which stand for those of a full display.
static float enlargement(const ResultRecord *result) {
    return result->dropped_frames == NO_VALUE ? (float)SIMULATED_DISPLAY_HEIGHT / result->height
                                              : 1;
}

Playback *playback_open(Renderer *renderer, const Registries *registries, Store *store,
                        const AttemptKey *key, char **assignments, GError **error) {
    Arena *arena = arena_new();
    g_autoptr(Playback) playback = arena_array(arena, Playback, 1);
    playback->arena = arena;
    playback->recording =
        arena_keep(arena, recording_read(store, key->participant, key->attempt, error),
                   (GDestroyNotify)recording_free);
    Trial *trial = playback->recording
                       ? set_up_again(arena, registries, playback->recording, assignments, error)
                       : NULL;
    if (!trial)
        return NULL;
    const ResultRecord *result = &playback->recording->result;
    playback->length = fmax(result->total_time_s, result->frames[result->frame_count - 1].shown_s);
    float scale = enlargement(result);
    Size size = {MIN((int)(result->width * scale), IMAGE_LARGEST_SIDE),
                 (int)(result->height * scale)};
    playback->presentation = arena_keep(arena, presentation_new(renderer, trial, size, error),
                                        (GDestroyNotify)presentation_free);
    return playback->presentation ? g_steal_pointer(&playback) : NULL;
}

void playback_close(Playback *playback) {
    arena_free(playback->arena);
}

Frame playback_frame(const Playback *playback, int number) {
    const FrameRecord *frame = &playback->recording->result.frames[number];
    return presentation_frame(playback->presentation, frame_viewpoint(frame), frame->time_s,
                              glms_vec2_scale(XY(frame->pointer_x, frame->pointer_y),
                                              enlargement(&playback->recording->result)));
}

// A form cannot be wound back, so going back starts it again.
static void take_inputs_until(Playback *playback, double time) {
    const ResultRecord *result = &playback->recording->result;
    Presentation *presentation = playback->presentation;
    if (time < playback->input_time) {
        presentation_rewind(presentation);
        playback->inputs_taken = playback->frames_taken = 0;
    }
    playback->input_time = time;
    double exposure = presentation->trial->exposure;
    for (;; playback->inputs_taken++) {
        bool more = playback->inputs_taken < result->input_count &&
                    result->inputs[playback->inputs_taken].time_s <= time;
        Input input = more ? input_from_record(&result->inputs[playback->inputs_taken])
                           : (Input){.time = time};
        if (exposure > 0 && input.time >= exposure)
            presentation_cover(presentation);
        if (!more)
            return;
        presentation_handle(presentation, &input);
    }
}

// Only one viewpoint is stored with a frame. Those of the panes follow from the inputs, frame by
// frame as they did in the trial.
static void move_panes_until(Playback *playback, int number) {
    const FrameRecord *frames = playback->recording->result.frames;
    if (!playback->presentation->panes.count)
        return;
    if (number + 1 < playback->frames_taken || frames[number].time_s < playback->input_time)
        take_inputs_until(playback, -1);
    while (playback->frames_taken <= number) {
        int next = playback->frames_taken;
        take_inputs_until(playback, frames[next].time_s);
        presentation_move_panes(playback->presentation, frames[next].time_s,
                                playback_frame(playback, next).pointer);
        playback->frames_taken = next + 1;
    }
}

Image *playback_picture(Playback *playback, double time) {
    const ResultRecord *result = &playback->recording->result;
    int number = frame_shown_at(result->frames, result->frame_count, time);
    const FrameRecord *record = &result->frames[number];
    // A frame shows the input up to the moment that it was begun. After the last, only the form
    // changes.
    bool after_frames = number == result->frame_count - 1 && time > record->shown_s;
    move_panes_until(playback, number);
    take_inputs_until(playback, after_frames ? fmax(time, record->time_s) : record->time_s);
    Frame frame = playback_frame(playback, number);
    return viewing_picture(playback->presentation, &frame, playback->input_time, true);
}
