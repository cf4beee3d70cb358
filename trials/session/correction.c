#include "trials/session/correction.h"

#include "base/io/path.h"
#include "trials/design/shuffle_facts.h"
#include "trials/session/commits.h"
#include "trials/session/scene_search.h"
#include "trials/session/stored_settings.h"
#include "trials/tasks/stimuli.h"

#include <string.h>

typedef struct {
    const Protocol *protocol;
    bool simulated;
    const char *const *changed; // facts
} Corrector;

#define differs(error, ...) fail_input(error, NOWHERE, __VA_ARGS__)

// The first changed fact that starts like this; or NULL.
static const char *G_GNUC_PRINTF(2, 3)
    changed_fact(const Corrector *corrector, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *start = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (const char *const *fact = corrector->changed; *fact; fact++)
        if (g_str_has_prefix(*fact, start))
            return *fact;
    return NULL;
}

// A declared task's own keys, which no trial stores. Its settings and lists show in the trials.
static const char *changed_key(const Corrector *corrector, const Trial *trial) {
    g_autofree char *start = g_strdup_printf("task %s: ", trial->task->name);
    for (const char *const *fact = corrector->changed; *fact; fact++) {
        if (!g_str_has_prefix(*fact, start))
            continue;
        const char *rest = *fact + strlen(start);
        g_autofree char *name = g_strndup(rest, strcspn(rest, "= "));
        bool of_rows =
            g_ascii_isdigit(*name) || g_str_equal(name, "rows") || g_str_equal(name, "repetitions");
        if (!of_rows && !registry_find(settings_registry(trial->settings), name))
            return *fact;
    }
    return NULL;
}

// A file that the trial read. What a shader reads is not known here, so for a trial with one, any
// changed file counts.
static const char *changed_file(const Corrector *corrector, const Trial *trial) {
    const char *any = changed_fact(corrector, "file ");
    if (!any)
        return NULL;
    g_autofree char *lines = settings_to_lines(trial->settings);
    g_auto(GStrv) paths = stimuli_files(trial->task, trial->settings, NULL);
    if (!paths || strstr(lines, ".glsl"))
        return any;
    for (char **path = paths; *path; path++) {
        g_autofree char *name = path_relative(*path, corrector->protocol->folder);
        const char *fact = changed_fact(corrector, "file %s: ", name);
        if (fact)
            return fact;
    }
    return NULL;
}

// The name of a setting that differs, but for wording and for what the window adds.
static const char *changed_setting(const Settings *stored, const Settings *now) {
    const SettingsRegistry *registry = settings_registry(now);
    const char *const *ignored =
        CHOICES("instructions", "display.width_px", "display.picture_px",
                settings_boolean(now, "display.card") ? "display.width_cm" : NULL);
    for (int i = 0; i < registry_count(registry); i++) {
        const char *name = registry_setting(registry, i)->name;
        if (!g_strv_contains(ignored, name) && !settings_is(stored, name, settings_text(now, name)))
            return name;
    }
    return NULL;
}

// With the stored scene, if a search for one that loads could have come to it.
static Trial *set_up_again(const Progress *progress, const Settings *stored, GError **error) {
    const Protocol *protocol = progress->protocol;
    g_autoptr(Settings) planned = progress_settings(progress);
    for (SceneSearch search = {1}; search.tries <= MOST_OTHER_SCENES &&
                                   !settings_is(planned, "seed", settings_text(stored, "seed"));
         search.tries++) {
        g_autoptr(Settings) other = scene_search_settings(&search, protocol, planned);
        if (settings_is(other, "seed", settings_text(stored, "seed")))
            settings_merge(planned, other);
    }
    for (const char *const *name = CHOICES("display.width_px", "display.picture_px"); *name; name++)
        if (settings_given(stored, *name))
            settings_put(planned, *name, settings_text(stored, *name));
    return trial_or_substitute(protocol, progress_variant(progress), planned, error);
}

static bool in_same_place(const TrialRecord *a, const TrialRecord *b) {
    return a->training == b->training && a->condition == b->condition && a->block == b->block &&
           a->trial == b->trial && a->item == b->item && g_str_equal(a->section, b->section) &&
           g_str_equal(a->task, b->task) && g_strcmp0(a->staircase, b->staircase) == 0;
}

static bool verify_trial(const Corrector *corrector, const Progress *progress,
                         const StoredAttempt *attempt, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    const char *name = attempt->record.training
                           ? "a practice trial"
                           : arena_format(arena, "trial %d", attempt->record.trial);
    const Step *step = progress_step(progress);
    if (!step || (step->kind != STEP_TRIAL && step->kind != STEP_TRAINING))
        return differs(error, "%s would not be in its place.", name);
    g_autoptr(Settings) stored = settings_new(settings_registry(step->variant->settings));
    if (!stored_settings_read(stored, attempt->record.settings, progress->protocol->path, error))
        return false;
    g_autoptr(Trial) trial = set_up_again(progress, stored, error);
    if (!trial)
        return false;
    TrialRecord now = record_of_trial(arena, progress, trial);
    if (!in_same_place(&attempt->record, &now))
        return differs(error, "%s would not be in its place.", name);
    const char *setting = changed_setting(stored, trial->settings);
    if (setting)
        return differs(error, "%s had %s \"%s\", and would have \"%s\".", name, setting,
                       settings_text(stored, setting), settings_text(trial->settings, setting));
    const char *fact = changed_key(corrector, trial);
    fact = fact ? fact : changed_file(corrector, trial);
    fact = fact ? fact : now.condition != NO_VALUE ? changed_fact(corrector, "factor ") : NULL;
    return !fact || differs(error, "%s depends on \"%s\".", name, fact);
}

static bool verify_answer(const Corrector *corrector, const Schedule *schedule,
                          const AnswerRecord *answer, GError **error) {
    const Step *step = answer->step < schedule->count ? &schedule->steps[answer->step] : NULL;
    if (!step || step->kind != STEP_QUESTION || step->condition != answer->condition ||
        !g_str_equal(step->part->questionnaire->name, answer->questionnaire))
        return differs(error, "the answer to %s.%s would not be in its place.",
                       answer->questionnaire, answer->item);
    // Scores share the step of the answer that completed them.
    bool score = !g_str_equal(step->part->questionnaire->items[step->item].name, answer->item);
    const char *fact =
        score ? changed_fact(corrector, "questionnaire %s, ", answer->questionnaire)
              : changed_fact(corrector, "questionnaire %s, item %d: ", answer->questionnaire,
                             step->item + 1);
    return !fact || differs(error, "the answer to %s.%s depends on \"%s\".", answer->questionnaire,
                            answer->item, fact);
}

// Someone who resumes must not pass over a trial, nor meet a finished one again.
static bool verify_place(const Schedule *schedule, const StoredRun *run, GError **error) {
    g_autofree bool *done = g_new0(bool, schedule->count);
    for (int i = 0; i < run->attempt_count; i++)
        if (run->attempts[i].past.status != TRIAL_ABORTED)
            done[run->attempts[i].past.step] = true;
    for (int i = 0; i < MIN(run->next_step, schedule->count); i++)
        if (schedule->steps[i].kind == STEP_TRIAL && !schedule->steps[i].variant->staircase &&
            !done[i])
            return differs(error, "they would have passed over trial %d.",
                           schedule->steps[i].trial);
    return run->condition == schedule->first_condition ||
           differs(error, "they would be in another group.");
}

static bool verify(const StoredRun *run, const char *const *changed, int *step_count, void *data,
                   GError **error) {
    Corrector *corrector = data;
    corrector->changed = changed;
    g_autoptr(Progress) progress =
        progress_new(corrector->protocol, run->slot, &(History){0}, true);
    *step_count = progress->schedule->count;
    for (int i = 0; i < run->attempt_count; i++) {
        const StoredAttempt *attempt = &run->attempts[i];
        if (progress->step != attempt->past.step) {
            progress->step = attempt->past.step;
            progress->training = (Training){0};
            progress->interrupted = false;
        }
        // It may have had to be repeated on its own scene.
        if (progress_step(progress) && progress_step(progress)->seed == attempt->record.seed)
            progress->interrupted = false;
        if (attempt->past.status != TRIAL_ABORTED &&
            !verify_trial(corrector, progress, attempt, error))
            return false;
        if (progress_step(progress))
            progress_recall(progress, &attempt->past, !corrector->simulated);
    }
    for (int i = 0; i < run->answer_count; i++)
        if (!verify_answer(corrector, progress->schedule, &run->answers[i], error))
            return false;
    const char *fact = run->threshold_count ? changed_fact(corrector, "staircase ") : NULL;
    return fact ? differs(error, "a threshold depends on \"%s\".", fact)
                : verify_place(progress->schedule, run, error);
}

char *correction_apply(Store *store, const Protocol *protocol, const StudyRecord *study,
                       const char *reason, GError **error) {
    Corrector corrector = {protocol, study->simulated};
    return corrections_make(
        store, &(CorrectionRequest){study, reason, shuffle_facts, verify, &corrector}, error);
}
