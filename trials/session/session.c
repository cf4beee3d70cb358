#include "trials/session/session.h"

#include "base/command.h"
#include "trials/session/bend_use.h"
#include "trials/session/enrolment.h"
#include "trials/session/pages.h"
#include "trials/session/scene_search.h"
#include "trials/session/stimulus_times.h"
#include "trials/tasks/stimuli.h"

#include <math.h>

typedef enum {
    PHASE_CONSENT,
    PHASE_RECAP, // pages that a resumed run shows again
    PHASE_STEP,  // a page, a question or instructions
    PHASE_READY, // waiting to start a trial
    PHASE_TRIAL,
    PHASE_FEEDBACK,
    PHASE_FAREWELL,
} Phase;

struct Session {
    SessionDescription description;
    Store *store;
    SessionRecorder *recorder;
    Progress *progress;
    Phase phase;
    bool (*work)(Session *session, GError **error); // can fail, and is kept until it has succeeded
    SessionEvent event;
    Arena *arena; // the event's texts, and the rows that wait to be stored
    Commit commit;
    TrialFeedback feedback;
    SceneSearch search; // for the trial in hand
    bool aborted, finished;
    bool resumed; // the person had enrolled before
    GQueue recap; // of const Step *
};

double session_fraction_done(const Session *session) {
    return session->progress ? (double)session->progress->step / session->progress->schedule->count
                             : 0;
}

static void show(Session *session, Phase phase, Screen screen) {
    const Protocol *protocol = session->description.protocol;
    const Progress *progress = session->progress;
    session->phase = phase;
    session->event = (SessionEvent){SESSION_EVENT_SCREEN, screen, .last = phase == PHASE_FAREWELL};
    session->event.screen.progress = progress ? session_fraction_done(session) : -1;
    if (!screen.folder)
        session->event.screen.folder = protocol->folder;
    const Step *step = progress ? progress_step(progress) : NULL;
    session->event.settings = step && step->variant ? step->variant->settings : NULL;
    if (progress) {
        session->event.person = random_mix(protocol->seed, (uint64_t)progress->slot);
        session->event.occasion =
            random_mix((uint64_t)progress->step, (uint64_t)progress->training.trials);
    }
}

static void renew_arena(Session *session) {
    arena_free(session->arena);
    session->arena = arena_new();
    session->feedback = (TrialFeedback){0};
}

static bool files_unchanged(const Session *session, char **needed, GError **error) {
    return file_watch_check(session->description.watch, session->description.study, needed, error);
}

static bool start_trial(Session *session, GError **error) {
    const Progress *progress = session->progress;
    const Step *step = progress_step(progress);
    g_autoptr(Settings) planned = progress_settings(progress);
    g_auto(GStrv) needed = file_watch_is_partial(session->description.watch)
                               ? stimuli_files(progress_variant(progress)->task, planned, NULL)
                               : NULL;
    if (!files_unchanged(session, needed, error))
        return false;
    g_autoptr(Settings) settings =
        scene_search_settings(&session->search, progress->protocol, planned);
    if (session->description.fit)
        session->description.fit(settings, session->description.fit_data);
    renew_arena(session);
    Trial *trial =
        trial_or_substitute(progress->protocol, progress_variant(progress), settings, error);
    if (!arena_keep(session->arena, trial, (GDestroyNotify)trial_free) ||
        !files_unchanged(session, needed, error))
        return false;
    trial->screen.progress = session_fraction_done(session);
    trial->screen.status = trial_caption(session->arena, progress);
    TrialRecord record = record_of_trial(session->arena, progress, trial);
    if (!recorder_start_trial(session->recorder, &record, error))
        return false;
    ShownValue worst;
    if (settings_is(settings, "trial.approximation", "replace") &&
        shown_miss(&trial->shown, settings, &worst) > 0)
        command_say("warning: no scene was found for %s %s, so this trial shows %.3g.",
                    worst.setting, settings_text(settings, worst.setting), worst.value);
    else if (record.seed != settings_integer(settings, "seed") && !trial->shown.count)
        command_say("warning: %s does not suit the scene of seed %s, so this trial has seed %d.",
                    record.task, settings_text(settings, "seed"), record.seed);

    session->work = NULL;
    show(session, PHASE_TRIAL, trial->screen);
    SessionEvent *event = &session->event;
    event->kind = SESSION_EVENT_TRIAL;
    event->trial = trial;
    event->track = progress_track(progress, progress_variant(progress));
    event->fixation = settings_number(settings, "trial.fixation");
    event->exposure = trial->exposure > 0 ? trial->exposure : INFINITY;
    double limit = settings_number(settings, "trial.time_limit");
    event->time_limit = limit > 0 ? limit : INFINITY;
    event->frame_rate = settings_is(settings, "frame_rate", "matched")
                            ? session->description.matched_rate
                            : settings_number(settings, "frame_rate");
    if (step->kind == STEP_TRAINING)
        event->time_limit = MIN(event->time_limit,
                                training_time_left(&progress->training, step->variant->settings));
    return true;
}

// `may_start` lets a trial that is not self-paced start without a page before it.
static void enter_step(Session *session, bool may_start) {
    const Protocol *protocol = session->description.protocol;
    const Progress *progress = session->progress;
    const Step *step = progress_step(progress);
    if (!step) {
        session->finished = true;
        show(session, PHASE_FAREWELL,
             page_plain(protocol->strings, "end", protocol->debriefing, "button.finish"));
    } else if (step->kind == STEP_TRAINING) {
        show(session, PHASE_READY,
             page_before_practice(session->arena, progress, session->feedback));
        session->event.onward_button = session->event.screen.buttons[1] ? 1 : 0;
    } else if (step->kind == STEP_TRIAL) {
        show(session, PHASE_READY, page_before_trial(session->arena, progress));
        bool first = step[-1].kind == STEP_TRAINING || step[-1].kind == STEP_INSTRUCTIONS;
        if (may_start && !first && !settings_boolean(step->variant->settings, "trial.self_paced"))
            session->work = start_trial;
    } else {
        show(session, PHASE_STEP, page_for_step(session->arena, protocol, step));
        if (step->kind == STEP_QUESTION)
            session->event.item = &step->part->questionnaire->items[step->item];
    }
}

// The opening pages while trials are left, and the instructions of the task set in hand.
static void queue_recap(Session *session) {
    const Progress *progress = session->progress;
    const Step *steps = progress->schedule->steps, *now = progress_step(progress);
    bool trials_left = false, started = false;
    for (int i = progress->step; i < progress->schedule->count; i++)
        trials_left |= steps[i].kind == STEP_TRIAL;
    for (const Step *step = steps; trials_left && step < now; step++) {
        started |= step->block != NO_VALUE;
        bool opening = !started && step->kind == STEP_PAGE && step->part->kind == PART_PAGE;
        if (opening || (step->kind == STEP_INSTRUCTIONS && step->set_start == now->set_start))
            g_queue_push_tail(&session->recap, (gpointer)step);
    }
}

static bool begin(Session *session, GError **error) {
    const SessionDescription *description = &session->description;
    SessionRequest request = enrolment_request(description);
    if (!session->store)
        session->store = store_open(description->database, STORE_CREATE, error);
    session->recorder = session->store ? recorder_begin(session->store, &request, error) : NULL;
    if (!session->recorder)
        return false;
    const History *history = recorder_history(session->recorder);
    session->progress = enrolment_progress(description, session->recorder);
    session->work = NULL;
    if (history->next_step > 0 && progress_step(session->progress)) {
        queue_recap(session);
        show(session, PHASE_RECAP,
             page_plain(description->protocol->strings, "resume", NULL, "button.continue"));
    } else {
        enter_step(session, false);
    }
    return true;
}

// Feedback waits for a declared task's follow-ups, since it would spoil a rating of confidence.
static bool follow_up_is_next(const Session *session) {
    const Step *step = progress_step(session->progress);
    return step && step->kind == STEP_QUESTION && step->variant && step->variant->task->declared;
}

static bool move_on(Session *session, GError **error);

static bool store_commit(Session *session, GError **error) {
    if (!recorder_commit(session->recorder, &session->commit, error))
        return false;
    session->work = move_on;
    session->finished = session->commit.finished_run;
    return true;
}

// The next page may have a picture.
static bool move_on(Session *session, GError **error) {
    if (!session->aborted && !files_unchanged(session, NULL, error))
        return false;
    session->work = NULL;
    // While practice goes on, its feedback shares a page with the choice to practise again.
    if (session->aborted)
        session->event = (SessionEvent){SESSION_EVENT_DONE};
    else if (session->feedback.title && session->commit.finished_step != NO_VALUE &&
             !follow_up_is_next(session))
        show(session, PHASE_FEEDBACK,
             page_feedback(session->description.protocol->strings, session->feedback));
    else
        enter_step(session, true);
    return true;
}

bool session_retry(Session *session, GError **error) {
    while (session->work)
        if (!session->work(session, error))
            return false;
    return true;
}

static void decline(Session *session) {
    const Settings *strings = session->description.protocol->strings;
    Screen page = page_plain(strings, "declined", NULL, "button.finish");
    if (session->resumed) {
        page.text = settings_text(strings, "declined.resumed");
        command_say("%s did not agree to the present consent text. Their earlier answers are still "
                    "stored; if they wish, `sightline withdraw` erases them.",
                    session->description.participant);
    }
    show(session, PHASE_FAREWELL, page);
}

bool session_reply(Session *session, const Reply *reply, double seconds, GError **error) {
    g_assert(session->event.kind == SESSION_EVENT_SCREEN && !session->work);
    const Protocol *protocol = session->description.protocol;
    if (!session->event.item) // feedback may be waiting
        renew_arena(session);
    if (session->phase == PHASE_CONSENT && reply->button == 0) {
        session->work = begin;
    } else if (session->phase == PHASE_CONSENT) {
        decline(session);
    } else if (session->phase == PHASE_RECAP && session->recap.length) {
        show(session, PHASE_RECAP,
             page_for_step(session->arena, protocol, g_queue_pop_head(&session->recap)));
    } else if (session->phase == PHASE_RECAP || session->phase == PHASE_FEEDBACK) {
        enter_step(session, session->phase == PHASE_FEEDBACK);
    } else if (session->phase == PHASE_FAREWELL) {
        session->event = (SessionEvent){SESSION_EVENT_DONE};
    } else if (session->phase == PHASE_READY && reply->button == 0) {
        session->work = start_trial;
    } else {
        session->commit = session->event.item
                              ? commit_answer(session->arena, session->progress, reply, seconds)
                              : commit_passing(session->progress);
        session->work = store_commit;
    }
    return session_retry(session, error);
}

static bool retract_trial(Session *session, GError **error) {
    if (!recorder_retract_trial(session->recorder, error))
        return false;
    session->work = start_trial;
    return true;
}

static bool reads_baked_file(const Variant *variant) {
    g_autoptr(Arena) arena = arena_new();
    DeclaredPanes panes = stimuli_list(arena, variant->task, variant->settings);
    for (int i = 0; i < panes.count; i++)
        if (*settings_text(panes.places[i].settings, "bake.file"))
            return true;
    return false;
}

bool session_try_other_scene(Session *session, const GError *cause) {
    g_assert(session->event.kind == SESSION_EVENT_TRIAL && !session->work);
    if (session->progress->interrupted && reads_baked_file(progress_variant(session->progress))) {
        command_say("warning: bake.file has no light for a fresh scene, so the interrupted trial "
                    "is repeated on its own.");
        session->progress->interrupted = false;
        session->work = retract_trial;
        return true;
    }
    g_autoptr(Settings) planned = progress_settings(session->progress);
    bool first = !session->search.tries;
    if (!scene_search_goes_on(&session->search, progress_variant(session->progress), planned,
                              cause))
        return false;
    if (first)
        command_say("warning: the scene of seed %s cannot be shown, so another takes its place: %s",
                    settings_text(planned, "seed"), cause->message);
    session->work = retract_trial;
    return true;
}

bool session_end_trial(Session *session, const Ending *ending, GError **error) {
    g_assert(session->event.kind == SESSION_EVENT_TRIAL && !session->work);
    Trial *trial = session->event.trial;
    bool training = progress_step(session->progress)->kind == STEP_TRAINING;
    Score score = ending->status == TRIAL_ANSWERED ? trial_score(trial, ending->reply) : (Score){0};
    const Score *scored = ending->status == TRIAL_ANSWERED ? &score : NULL;
    bool feedback =
        settings_boolean(trial->settings, training ? "training.feedback" : "trial.feedback");
    session->feedback = feedback_on(session->arena, trial, scored, feedback);
    stimulus_times_note(trial, ending->trace);
    bend_use_note(trial, ending->trace);
    session->commit = commit_trial(session->arena, session->progress, trial, ending, scored);
    session->search = (SceneSearch){0};
    session->aborted = ending->status == TRIAL_ABORTED;
    session->work = store_commit;
    return session_retry(session, error);
}

static void ask_consent(Session *session) {
    const Protocol *protocol = session->description.protocol;
    Screen page = page_consent(protocol);
    if (session->resumed)
        page.text = arena_format(session->arena, "%s\n\n%s",
                                 settings_text(protocol->strings, "consent.changed"), page.text);
    show(session, PHASE_CONSENT, page);
}

Session *session_new(const SessionDescription *description, GError **error) {
    PersonState state = PERSON_NEW;
    if (!session_preview(description, &state, error))
        return NULL;
    g_autoptr(Session) session = g_new0(Session, 1);
    session->description = *description;
    session->arena = arena_new();
    session->resumed = state != PERSON_NEW;
    bool ask = false;
    if (!enrolment_needs_consent(description, session->resumed, &ask, error))
        return NULL;
    if (ask)
        ask_consent(session);
    else if (!begin(session, error))
        return NULL;
    return g_steal_pointer(&session);
}

void session_free(Session *session) {
    g_queue_clear(&session->recap);
    arena_free(session->arena);
    g_clear_pointer(&session->progress, progress_free);
    g_clear_pointer(&session->recorder, recorder_end);
    g_clear_pointer(&session->store, store_close);
    g_free(session);
}

const SessionEvent *session_event(const Session *session) {
    return &session->event;
}

bool session_has_unsaved_answer(const Session *session) {
    return session->work == store_commit &&
           (session->commit.result || session->commit.answer_count);
}

const Progress *session_progress(const Session *session) {
    return session->progress;
}

const char *session_participant(const Session *session) {
    return session->recorder ? recorder_participant(session->recorder) : NULL;
}

bool session_finished(const Session *session) {
    return session->finished;
}
