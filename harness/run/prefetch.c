#include "harness/run/prefetch.h"

#include "harness/screens/proportions.h"
#include "shaders/preload.h"
#include "trials/tasks/stimuli.h"

typedef struct {
    Scene *scene;
    Size size;
} PrefetchJob;

struct Prefetch {
    GThreadPool *pool;
    PrefetchJob chosen;
    Scene *ready; // the pool's own
};

// The last scene goes only afterwards, so that a picture which both have is not read again. Clips
// are too large for that.
static void work(gpointer data, gpointer owner) {
    g_autofree PrefetchJob *job = data;
    Prefetch *prefetch = owner;
    if (composition_has_clip(job->scene))
        g_clear_pointer(&prefetch->ready, scene_free);
    preload_rasters(job->scene, job->size.width, job->size.height);
    g_clear_pointer(&prefetch->ready, scene_free);
    prefetch->ready = job->scene;
}

Prefetch *prefetch_new(void) {
    Prefetch *prefetch = g_new0(Prefetch, 1);
    prefetch->pool = g_thread_pool_new(work, prefetch, 1, TRUE, NULL);
    return prefetch;
}

void prefetch_free(Prefetch *prefetch) {
    g_thread_pool_free(prefetch->pool, FALSE, TRUE);
    g_clear_pointer(&prefetch->chosen.scene, scene_free);
    g_clear_pointer(&prefetch->ready, scene_free);
    g_free(prefetch);
}

// Where the participant will stand for the next trial, if practice goes on. False at the end.
static bool look_ahead(Progress *supposed, bool in_trial) {
    const Step *step = progress_step(supposed);
    if (in_trial && step->kind == STEP_TRAINING) {
        supposed->practice_scenes++;
        supposed->training.trials++;
        return true;
    }
    for (; step && (in_trial || (step->kind != STEP_TRIAL && step->kind != STEP_TRAINING));
         step = progress_step(supposed)) {
        supposed->step++;
        supposed->training = (Training){0};
        supposed->interrupted = in_trial = false;
    }
    return step != NULL;
}

void prefetch_choose(Prefetch *prefetch, const Progress *progress, bool in_trial, Size window) {
    Progress supposed = *progress;
    g_clear_pointer(&prefetch->chosen.scene, scene_free);
    if (!look_ahead(&supposed, in_trial))
        return;
    g_autoptr(Settings) settings = progress_settings(&supposed);
    // Whatever fails here fails again when the trial comes, and is reported then.
    g_autoptr(Scene) scene = stimuli_rasters(progress_variant(&supposed)->task, settings, NULL);
    if (scene && !(in_trial && composition_has_clip(scene)))
        prefetch->chosen =
            (PrefetchJob){g_steal_pointer(&scene),
                          {window.width, form_scene_height(window.width, window.height)}};
}

void prefetch_start(Prefetch *prefetch) {
    if (prefetch->chosen.scene)
        g_thread_pool_push(prefetch->pool, g_memdup2(&prefetch->chosen, sizeof(PrefetchJob)), NULL);
    prefetch->chosen.scene = NULL;
}
