#include "trials/course.h"

#include "base/command.h"
#include "base/path.h"
#include "trials/commits.h"
#include "trials/pages.h"
#include "trials/substitution.h"

#include <math.h>

typedef enum {
    PHASE_CONSENT,
    PHASE_RECAP, // pages that a resumed run shows again
    PHASE_STEP,  // a page, a question or instructions
    PHASE_READY, // waiting to start a trial
    PHASE_TRIAL,
    PHASE_VERDICT,
    PHASE_FAREWELL,
    PHASE_DONE,
} Phase;

// Work that can fail, and is kept until it has succeeded.
typedef enum {
    WORK_NONE,
    WORK_BEGIN,
    WORK_COMMIT,
    WORK_START_TRIAL,
} Work;

struct Course {
    CourseDescription description;
    Store *store;
    Sitting *sitting;
    Progress *progress;
    Phase phase;
    Work work;
    Cue cue;
    Arena *arena; // the cue's texts, and the rows that wait to be stored
    Commit commit;
    Verdict verdict;
    bool aborted, finished;
    GQueue recap; // of const Step *
};

static void describe_slot(int slot, int *condition, int *step_count, void *protocol) {
    g_autoptr(Itinerary) itinerary = itinerary_new(protocol, slot);
    *condition = itinerary->first_condition;
    *step_count = itinerary->count;
}

static SittingDescription describe_sitting(const CourseDescription *description) {
    return (SittingDescription){.study = description->study,
                                .participant = description->participant,
                                .station = description->station,
                                .session = description->session,
                                .describe_slot = describe_slot,
                                .data = (void *)description->protocol};
}

// Leaves `store` NULL if there is no file yet.
static bool open_for_reading(const CourseDescription *description, Store **store, GError **error) {
    if (path_is_unused(description->database))
        return true;
    *store = store_open(description->database, STORE_READ, error);
    return *store && store_check_study(*store, description->study, error);
}

bool course_preview(const CourseDescription *description, PersonState *state, GError **error) {
    SittingDescription sitting = describe_sitting(description);
    g_autoptr(Store) store = NULL;
    return open_for_reading(description, &store, error) &&
           sitting_preview(store, &sitting, state, error);
}

static Progress *progress_of(const CourseDescription *description, const Sitting *sitting) {
    return progress_new(description->protocol, sitting_slot(sitting), sitting_history(sitting),
                        !description->study->simulated);
}

Progress *course_foresee(const CourseDescription *description, GError **error) {
    SittingDescription wanted = describe_sitting(description);
    g_autoptr(Store) store = NULL;
    g_autoptr(Sitting) sitting = open_for_reading(description, &store, error)
                                     ? sitting_foresee(store, &wanted, error)
                                     : NULL;
    return sitting ? progress_of(description, sitting) : NULL;
}

double course_fraction_done(const Course *course) {
    return course->progress ? (double)course->progress->step / course->progress->itinerary->count
                            : 0;
}

static void show(Course *course, Phase phase, Screen screen) {
    const Protocol *protocol = course->description.protocol;
    const Progress *progress = course->progress;
    course->phase = phase;
    course->cue = (Cue){CUE_SCREEN, screen, .last = phase == PHASE_FAREWELL};
    course->cue.screen.progress = progress ? course_fraction_done(course) : -1;
    if (!screen.folder)
        course->cue.screen.folder = protocol->folder;
    if (progress) {
        course->cue.person = random_mix(protocol->seed, (uint64_t)progress->slot);
        course->cue.occasion =
            random_mix((uint64_t)progress->step, (uint64_t)progress->training.trials);
    }
}

static void finish(Course *course) {
    course->phase = PHASE_DONE;
    course->cue = (Cue){CUE_DONE};
}

static void renew_arena(Course *course) {
    arena_free(course->arena);
    course->arena = arena_new();
    course->verdict = (Verdict){0};
}

// `may_start` lets a trial that is not self-paced start without a page before it.
static void enter_step(Course *course, bool may_start) {
    const Protocol *protocol = course->description.protocol;
    const Progress *progress = course->progress;
    const Step *step = progress_step(progress);
    if (!step) {
        course->finished = true;
        show(course, PHASE_FAREWELL,
             page_plain(protocol->strings, "end", protocol->debriefing, "button.finish"));
    } else if (step->kind == STEP_TRAINING) {
        show(course, PHASE_READY, page_before_practice(course->arena, progress, course->verdict));
        course->cue.onward_button = course->cue.screen.buttons[1] ? 1 : 0;
    } else if (step->kind == STEP_TRIAL) {
        show(course, PHASE_READY, page_before_trial(course->arena, progress));
        bool first = step[-1].kind == STEP_TRAINING || step[-1].kind == STEP_INSTRUCTIONS;
        if (may_start && !first && !settings_boolean(step->variant->settings, "trial.self_paced"))
            course->work = WORK_START_TRIAL;
    } else {
        show(course, PHASE_STEP, page_for_step(course->arena, protocol, step));
        if (step->kind == STEP_QUESTION)
            course->cue.item = &step->part->questionnaire->items[step->item];
    }
}

// The opening pages while trials are left, and the instructions of the task set in hand.
static void queue_recap(Course *course) {
    const Progress *progress = course->progress;
    const Step *steps = progress->itinerary->steps, *now = progress_step(progress);
    bool trials_left = false, started = false;
    for (int i = progress->step; i < progress->itinerary->count; i++)
        trials_left |= steps[i].kind == STEP_TRIAL;
    for (const Step *step = steps; trials_left && step < now; step++) {
        started |= step->block != NO_VALUE;
        bool opening = !started && step->kind == STEP_PAGE && step->part->kind == PART_PAGE;
        if (opening || (step->kind == STEP_INSTRUCTIONS && step->set_start == now->set_start))
            g_queue_push_tail(&course->recap, (gpointer)step);
    }
}

static bool begin(Course *course, GError **error) {
    const CourseDescription *description = &course->description;
    SittingDescription sitting = describe_sitting(description);
    if (!course->store)
        course->store = store_open(description->database, STORE_CREATE, error);
    course->sitting = course->store ? sitting_begin(course->store, &sitting, error) : NULL;
    if (!course->sitting)
        return false;
    const History *history = sitting_history(course->sitting);
    course->progress = progress_of(description, course->sitting);
    course->work = WORK_NONE;
    if (history->next_step > 0 && progress_step(course->progress)) {
        queue_recap(course);
        show(course, PHASE_RECAP,
             page_plain(description->protocol->strings, "resume", NULL, "button.continue"));
    } else {
        enter_step(course, false);
    }
    return true;
}

static double limit_or_none(const Settings *settings, const char *name) {
    double seconds = settings_number(settings, name);
    return seconds > 0 ? seconds : INFINITY;
}

static bool start_trial(Course *course, GError **error) {
    const Progress *progress = course->progress;
    const Step *step = progress_step(progress);
    g_autoptr(Settings) settings = progress_settings(progress);
    renew_arena(course);
    Problem *problem =
        problem_or_substitute(progress->protocol, progress_variant(progress), settings, error);
    if (!arena_keep(course->arena, problem, (GDestroyNotify)problem_free))
        return false;
    problem->screen.progress = course_fraction_done(course);
    problem->screen.status = trial_caption(course->arena, progress);
    TrialRecord record = record_of_trial(course->arena, progress, problem);
    if (!sitting_start_trial(course->sitting, &record, error))
        return false;
    if (record.seed != settings_integer(settings, "seed"))
        command_say("warning: %s does not suit the scene of seed %s, so this trial has seed %d.",
                    record.task, settings_text(settings, "seed"), record.seed);

    course->work = WORK_NONE;
    show(course, PHASE_TRIAL, problem->screen);
    Cue *cue = &course->cue;
    cue->kind = CUE_TRIAL;
    cue->problem = problem;
    cue->fixation = settings_number(settings, "trial.fixation");
    cue->exposure = problem->exposure > 0 ? problem->exposure : INFINITY;
    cue->time_limit = limit_or_none(settings, "trial.time_limit");
    cue->frame_rate = settings_number(settings, "frame_rate");
    if (step->kind == STEP_TRAINING)
        cue->time_limit =
            MIN(cue->time_limit, training_time_left(&progress->training, step->variant->settings));
    return true;
}

static bool store_commit(Course *course, GError **error) {
    if (!sitting_commit(course->sitting, &course->commit, error))
        return false;
    course->work = WORK_NONE;
    course->finished = course->commit.finished_run;
    // While practice goes on, its verdict shares a page with the choice to practise again.
    if (course->aborted)
        finish(course);
    else if (course->verdict.title && course->commit.finished_step != NO_VALUE)
        show(course, PHASE_VERDICT,
             page_verdict(course->description.protocol->strings, course->verdict));
    else
        enter_step(course, true);
    return true;
}

bool course_retry(Course *course, GError **error) {
    bool working = true;
    while (working && course->work != WORK_NONE)
        working = course->work == WORK_BEGIN    ? begin(course, error)
                  : course->work == WORK_COMMIT ? store_commit(course, error)
                                                : start_trial(course, error);
    return working;
}

static void continue_recap(Course *course) {
    const Step *step = g_queue_pop_head(&course->recap);
    if (step)
        show(course, PHASE_RECAP, page_for_step(course->arena, course->description.protocol, step));
    else
        enter_step(course, false);
}

bool course_reply(Course *course, const Reply *reply, double seconds, GError **error) {
    g_assert(course->cue.kind == CUE_SCREEN && course->work == WORK_NONE);
    renew_arena(course);
    if (course->phase == PHASE_CONSENT && reply->button == 0) {
        course->work = WORK_BEGIN;
    } else if (course->phase == PHASE_CONSENT) {
        show(course, PHASE_FAREWELL,
             page_plain(course->description.protocol->strings, "declined", NULL, "button.finish"));
    } else if (course->phase == PHASE_RECAP) {
        continue_recap(course);
    } else if (course->phase == PHASE_VERDICT) {
        enter_step(course, true);
    } else if (course->phase == PHASE_FAREWELL) {
        finish(course);
    } else if (course->phase == PHASE_READY && reply->button == 0) {
        course->work = WORK_START_TRIAL;
    } else {
        course->commit = course->cue.item
                             ? commit_answer(course->arena, course->progress, reply, seconds)
                             : commit_passing(course->progress);
        course->work = WORK_COMMIT;
    }
    return course_retry(course, error);
}

bool course_end_trial(Course *course, const Ending *ending, GError **error) {
    g_assert(course->cue.kind == CUE_TRIAL && course->work == WORK_NONE);
    Problem *problem = course->cue.problem;
    bool training = progress_step(course->progress)->kind == STEP_TRAINING;
    Score score = {0};
    if (ending->status == TRIAL_ANSWERED)
        score = problem->task->score(problem, ending->reply);
    const Score *scored = ending->status == TRIAL_ANSWERED ? &score : NULL;
    bool feedback =
        settings_boolean(problem->settings, training ? "training.feedback" : "trial.feedback");
    course->verdict = verdict_on(course->arena, problem, scored, feedback);
    course->commit = commit_trial(course->arena, course->progress, problem, ending, scored);
    course->aborted = ending->status == TRIAL_ABORTED;
    course->work = WORK_COMMIT;
    return course_retry(course, error);
}

Course *course_new(const CourseDescription *description, GError **error) {
    PersonState state = PERSON_NEW;
    if (!course_preview(description, &state, error))
        return NULL;
    g_autoptr(Course) course = g_new0(Course, 1);
    course->description = *description;
    course->arena = arena_new();
    if (state == PERSON_NEW && description->protocol->consent)
        show(course, PHASE_CONSENT, page_consent(description->protocol));
    else if (!begin(course, error))
        return NULL;
    return g_steal_pointer(&course);
}

void course_free(Course *course) {
    g_queue_clear(&course->recap);
    arena_free(course->arena);
    g_clear_pointer(&course->progress, progress_free);
    g_clear_pointer(&course->sitting, sitting_end);
    g_clear_pointer(&course->store, store_close);
    g_free(course);
}

const Cue *course_cue(const Course *course) {
    return &course->cue;
}

bool course_has_unsaved_answer(const Course *course) {
    return course->work == WORK_COMMIT && (course->commit.result || course->commit.answer_count);
}

const char *course_participant(const Course *course) {
    return course->sitting ? sitting_participant(course->sitting) : NULL;
}

bool course_finished(const Course *course) {
    return course->finished;
}
