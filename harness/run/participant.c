#include "harness/run/participant.h"

#include "base/command.h"
#include "harness/run/timed_trial.h"

// Follows a call of the session that may have failed. False if the experimenter gives up.
static bool persevere(RunContext *context, Session *session, GError *cause, GError **error) {
    while (cause) {
        context->unsaved = session_has_unsaved_answer(session);
        if (!dialog_trial(context, cause->message)) {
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

static bool run_trial(RunContext *context, Session *session, GError **error) {
    const SessionEvent *event = session_event(session);
    g_auto(TimedTrial) trial = {0};
    {
        // The session frees the trial as it moves on, so the presentation must go first.
        g_autoptr(Presentation) presentation = presentation_new(
            window_renderer(context->window), event->trial, window_size(context->window), error);
        if (!presentation)
            return false;
        timed_trial_run(context, event, presentation, &trial);
    }
    GError *cause = NULL;
    session_end_trial(session, &trial.ending, &cause);
    return persevere(context, session, cause, error);
}

static bool run_session(RunContext *context, Session *session, GError **error) {
    for (const SessionEvent *event; (event = session_event(session))->kind != SESSION_EVENT_DONE;) {
        if (event->kind == SESSION_EVENT_TRIAL) {
            if (!run_trial(context, session, error))
                return false;
            continue;
        }
        g_auto(Dialog) dialog = dialog_show(context, &event->screen, !event->last);
        if (!dialog.reply)
            break;
        GError *cause = NULL;
        session_reply(session, dialog.reply, dialog.seconds, &cause);
        if (!persevere(context, session, cause, error))
            return false;
    }
    return true;
}

bool participant_run(Window *window, void *data, GError **error) {
    ParticipantRun *run = data;
    RunContext context = {window, run->session.protocol->strings, window_measure_refresh(window),
                          run->verbose};
    if (!context.refresh.vsync)
        command_say("warning: frames are not synchronised with the display (vsync), so a stimulus "
                    "may appear up to one refresh after its clock starts. Turn vsync on in the "
                    "graphics driver.");
    SessionRecord *record = &run->session.record;
    record->renderer = renderer_device(window_renderer(window));
    record->width = window_size(window).width;
    record->height = window_size(window).height;
    record->refresh_hz = context.refresh.stated_hz;
    record->measured_refresh_hz = context.refresh.measured_hz;
    record->vsync = context.refresh.vsync;

    g_autoptr(Session) session = session_new(&run->session, error);
    if (!session)
        return false;
    bool ran = run_session(&context, session, error);
    run->participant = g_strdup(session_participant(session));
    run->finished = session_finished(session);
    return ran;
}
