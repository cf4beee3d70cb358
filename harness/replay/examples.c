#include "harness/replay/examples.h"

#include "base/platform/signals.h"
#include "db/write/examples.h"

enum {
    WIDEST = 480
};

GBytes *example_png(const Image *picture) {
    int step = (picture->width + WIDEST - 1) / WIDEST;
    step = MIN(step, picture->height);
    g_autoptr(Image) small = image_new(picture->width / step, picture->height / step);
    for (int i = 0; i < 4 * small->width * small->height; i++) {
        int x = i / 4 % small->width * step, y = i / 4 / small->width * step, sum = 0;
        for (int j = 0; j < step * step; j++)
            sum +=
                picture
                    ->pixels[4 * ((size_t)(y + j / step) * picture->width + x + j % step) + i % 4];
        small->pixels[i] = (uint8_t)(sum / (step * step));
    }
    return image_encode_png(small);
}

bool examples_replay(Renderer *renderer, const Registries *registries, Store *store,
                     const char *participant, char **assignments, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    const GArray *keys = examples_missing(store, participant, arena, error);
    for (guint i = 0; keys && i < keys->len && !signals_stop_requested(); i++) {
        g_autoptr(Playback) playback = playback_open(
            renderer, registries, store, &g_array_index(keys, AttemptKey, i), assignments, error);
        if (!playback)
            return false;
        const TrialRecord *trial = &playback->recording->trial;
        g_autoptr(Image) picture = playback_picture(playback, 0);
        g_autoptr(GBytes) png = picture ? example_png(picture) : NULL;
        if (png && !example_store(store, trial->condition, trial->task,
                                  playback->presentation->trial->screen.title, png, error))
            return false;
    }
    return keys != NULL;
}
