#include "harness/run/trial_run.h"

#include "harness/run/timed_trial.h"
#include "shaders/gl/health.h"
#include "shaders/preload.h"

bool run_retry(RunContext *context, Session *session, GError *cause, GError **error) {
    while (cause) {
        context->unsaved = session_has_unsaved_answer(session);
        if (!dialog_problem(context, cause->message)) {
            g_propagate_prefixed_error(error, cause, "%s",
                                       context->unsaved ? "the last answer was not stored: " : "");
            return false;
        }
        g_clear_error(&cause);
        session_retry(session, &cause);
    }
    context->unsaved = false;
    return true;
}

// After a fault of the driver, what it holds of the scene cannot be trusted. True to start over,
// which only needs the session's event left unanswered.
static bool starts_over(RunContext *context, Trace *trace, Ending *ending) {
    g_autoptr(GError) fault = g_steal_pointer(&context->fault);
    trace->pauses += context->earlier_pauses + (fault != NULL);
    bool again = fault && dialog_problem(context, fault->message);
    context->earlier_pauses = again ? trace->pauses : 0;
    if (fault) {
        ending->status = TRIAL_ABORTED;
        gl_check(NULL);
    }
    return again;
}

bool run_trial(RunContext *context, Session *session, GError **error) {
    const SessionEvent *event = session_event(session);
    Size size = window_size(context->window);
    if (!preload_check_fit(event->trial->scene, size.width,
                           form_scene_height(size.width, size.height), error))
        return false;
    GError *cause = NULL;
    Presentation *presentation =
        presentation_new(window_renderer(context->window), event->trial, size, &cause);
    if (!presentation && (context->earlier_pauses || cause->code == ERROR_SYSTEM)) {
        context->earlier_pauses++;
        bool again = dialog_problem(context, cause->message);
        gl_check(NULL);
        g_propagate_error(again ? NULL : error, cause);
        return again;
    }
    if (!presentation && !session_try_other_scene(session, cause)) {
        g_propagate_error(error, cause);
        return false;
    }
    if (!presentation) {
        g_clear_error(&cause);
        session_retry(session, &cause);
        return run_retry(context, session, cause, error);
    }
    prefetch_choose(context->prefetch, session_progress(session), true, size);
    g_autoptr(Trace) trace = NULL;
    Ending ending = timed_trial_run(context, event, presentation, &trace);
    // With nothing to look for, there is no need to show it all again afterwards.
    trace->visibility_known = !event->trial->scene->object_count && event->trial->declaration;
    Reply answer = presentation->answer;
    ending.reply = ending.reply ? &answer : NULL;
    presentation_free(presentation); // the session frees its trial as it moves on
    if (starts_over(context, trace, &ending))
        return true;
    session_end_trial(session, &ending, &cause);
    return run_retry(context, session, cause, error);
}
