#include "base/platform/signals.h"
#include "harness/commands/options.h"
#include "harness/doctor/preflight.h"
#include "harness/replay/visibility.h"
#include "harness/run/card.h"
#include "harness/run/trial_run.h"
#include "harness/run/viewing.h"
#include "harness/study/fit.h"
#include "harness/study/frame_cost.h"
#include "harness/study/participant_list.h"
#include "harness/study/precompute.h"
#include "harness/study/study.h"

#include <stdio.h>

enum {
    MOST_STATIONS = 1000,
    SMALLEST_WIDTH = 320,
    SMALLEST_HEIGHT = 240
};

typedef struct {
    SessionDescription session; // the run fills in what it knows of the display
    bool verbose;
    bool trust_driver;
    bool finished;
    char *participant; // their ID, if they were enrolled; free it
    const Progress *foreseen;
} ParticipantRun;

static bool show_as(RunContext *context, const Viewing *viewing, const Settings *settings,
                    GError **error) {
    context->theme = theme_read(settings);
    return window_set_format(context->window, viewing_format(viewing, settings), error);
}

static bool run_session(RunContext *context, const Viewing *viewing, Session *session,
                        GError **error) {
    for (const SessionEvent *event; (event = session_event(session))->kind != SESSION_EVENT_DONE;) {
        const Settings *settings = event->trial ? event->trial->settings : event->settings;
        if (settings && !show_as(context, viewing, settings, error))
            return false;
        if (event->kind == SESSION_EVENT_TRIAL) {
            if (!run_trial(context, session, error))
                return false;
            continue;
        }
        if (session_progress(session))
            prefetch_choose(context->prefetch, session_progress(session), false,
                            window_size(context->window));
        prefetch_start(context->prefetch);
        g_auto(Dialog) dialog =
            dialog_show(context, &event->screen, event->last ? CLOSE_STOPS : CLOSE_ASKS);
        if (!dialog.reply)
            break;
        GError *cause = NULL;
        session_reply(session, dialog.reply, dialog.seconds, &cause);
        if (!run_retry(context, session, cause, error))
            return false;
    }
    return true;
}

static const double SLOWEST_FLUENT_HZ = 10;

static bool match_frame_rate(const RunContext *context, const Viewing *viewing,
                             SessionDescription *session, GError **error) {
    if (!frame_rate_is_matched(session->protocol))
        return true;
    if (!session_earlier_rate(session, &session->matched_rate, error))
        return false;
    if (session->matched_rate <= 0) {
        command_say("note: measuring the frame rate that all conditions hold at this station.");
        if (!frame_rate_match(session->protocol, context->window, viewing, context->refresh,
                              &session->matched_rate, error))
            return false;
        command_say("note: the matched frame rate is %.3g a second.", session->matched_rate);
    }
    // One busy minute would otherwise slow every later participant, unnoticed.
    if (session->matched_rate < SLOWEST_FLUENT_HZ)
        command_say("warning: this station's trials run at only %.3g frames a second, and later "
                    "sessions keep that rate. If other programs were busy when it was measured, "
                    "close them and start a new database. Otherwise use a faster machine.",
                    session->matched_rate);
    return true;
}

// The work for window_run.
static bool participant_run(Window *window, void *data, GError **error) {
    ParticipantRun *run = data;
    RunContext context = {window, run->session.protocol->strings, window_measure_refresh(window),
                          run->verbose};
    G_GNUC_UNUSED g_autoptr(Prefetch) prefetch = context.prefetch = prefetch_new();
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
    record->onset_method = context.refresh.onset_method;
    record->video_driver = context.refresh.video_driver;

    Viewing viewing = viewing_of_window(window);
    const Settings *first = viewing_scan(&viewing, run->session.protocol);
    context.theme = theme_read(first);
    if (!fit_check(run->session.protocol, viewing.window, error))
        return false;
    if (viewing.measures) {
        viewing.width_cm = record->width_cm =
            card_measure(&context, settings_number(first, "display.width_cm"));
        if (viewing.width_cm == 0)
            return true;
    }
    record->display_px = viewing.display_width;
    run->session.fit = viewing_fit;
    run->session.fit_data = &viewing;
    if (!preflight_run(window, run->session.protocol, run->foreseen, &viewing, !run->trust_driver,
                       error) ||
        !match_frame_rate(&context, &viewing, &run->session, error))
        return false;
    g_autoptr(Session) session =
        show_as(&context, &viewing, first, error) ? session_new(&run->session, error) : NULL;
    if (!session)
        return false;
    bool ran = run_session(&context, &viewing, session, error);
    run->participant = g_strdup(session_participant(session));
    run->finished = session_finished(session);
    return ran;
}

static bool option_station(const char *text, Station *station, GError **error) {
    g_auto(GStrv) parts = g_strsplit(text ? text : "1/1", "/", -1);
    return (g_strv_length(parts) == 2 &&
            option_count("", parts[1], 1, MOST_STATIONS, &station->count, NULL) &&
            option_count("", parts[0], 1, station->count, &station->number, NULL)) ||
           fail_input(error, NOWHERE,
                      "--station cannot be \"%s\". Write 2/3 for the second of three.", text);
}

// Beside the protocol, so that starting from another folder never splits a study's data.
static char *default_database(const Study *study) {
    g_autofree char *name = g_strconcat(study->protocol->name, ".db", NULL);
    return g_build_filename(study->bundled ? "." : study->protocol->folder, name, NULL);
}

// After a crash, the same command without an ID would start the person afresh in another slot.
static bool mention_unfinished(const SessionDescription *session, GError **error) {
    if (session->participant)
        return true;
    int finished = 0;
    g_autoptr(GPtrArray) unfinished =
        unfinished_participants(session->database, session->study, &finished, error);
    for (guint i = 0; unfinished && i < unfinished->len; i++)
        command_say("warning: this run is for a new person, but %s has not finished. To resume, "
                    "stop and add --participant %s.",
                    (char *)unfinished->pdata[i], (char *)unfinished->pdata[i]);
    return unfinished != NULL;
}

static bool run_participant(const Study *study, ParticipantRun *run, const WindowOptions *window,
                            GError **error) {
    PersonState state = PERSON_NEW;
    const char *database = run->session.database;
    if (!mention_unfinished(&run->session, error) || !session_preview(&run->session, &state, error))
        return false;
    if (state == PERSON_FINISHED) {
        printf("%s has already finished. Nothing was changed in %s.\n", run->session.participant,
               database);
        return true;
    }
    // With consent the file is first written once the participant has agreed, which is late to
    // fail.
    if (!option_destination("--db", database, error))
        return false;
    g_autoptr(Progress) progress = session_foresee(&run->session, error);
    run->foreseen = progress;
    if (!progress || !precompute_run(progress, error) ||
        !window_run(window, participant_run, run, error))
        return false;
    if (!run->participant)
        printf("Nobody took part, and nothing was stored.\n");
    else if (run->finished)
        printf("%s has finished. The results are in %s.\n", run->participant, database);
    else
        printf("%s stopped early. The answers so far are in %s; run the same command with "
               "--participant %s to resume.\n",
               run->participant, database, run->participant);
    fflush(stdout);
    if (!run->participant || signals_stop_requested() ||
        visibility_measure(study->registries, database, run->participant, NULL, error))
        return true;
    g_prefix_error(error, "the answers are stored, but first_visible_s is not; `sightline replay "
                          "--measure` adds it later. ");
    return false;
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *participant = NULL, *database = NULL, *station = NULL, *size = NULL,
                    *display = NULL;
    gboolean windowed = FALSE, verbose = FALSE, photodiode = FALSE, trust_driver = FALSE;
    const GOptionEntry options[] = {
        {"participant", 0, 0, G_OPTION_ARG_FILENAME, &participant,
         "Who takes part; an ID that has begun resumes (default: a new one, such as P007)", "ID"},
        {"db", 0, 0, G_OPTION_ARG_FILENAME, &database,
         "The database (default: NAME.db beside the protocol)", "FILE"},
        {"station", 0, 0, G_OPTION_ARG_FILENAME, &station,
         "Use only this station's share of the slots", "K/N"},
        {"windowed", 0, 0, G_OPTION_ARG_NONE, &windowed,
         "Use a window of up to 1280x800, not the full screen"},
        {"size", 0, 0, G_OPTION_ARG_FILENAME, &size, "Use a window of this size", "WxH"},
        {"display", 0, 0, G_OPTION_ARG_FILENAME, &display, "The monitor to use (default: 1)", "N"},
        {"photodiode", 0, 0, G_OPTION_ARG_NONE, &photodiode,
         "Show a patch at the top left, white during a stimulus and else black"},
        {"trust-driver", 0, 0, G_OPTION_ARG_NONE, &trust_driver,
         "Do not compare the study's techniques with their references first"},
        {"verbose", 0, 0, G_OPTION_ARG_NONE, &verbose,
         "Name each screen on the console as it appears"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 1, 1, error);
    WindowOptions window = {"Sightline", windowed ? (Size){1280, 800} : (Size){0}, .display = 1,
                            .exact = size != NULL, .photodiode = photodiode};
    ParticipantRun run = {{.participant = participant, .record = {.station = station}}, verbose};
    run.trust_driver = trust_driver;
    if (!arguments || !option_size(size, &window.size, error) ||
        !option_count("--display", display, 1, 99, &window.display, error) ||
        !option_station(station, &run.session.station, error))
        return false;
    if (size && (window.size.width < SMALLEST_WIDTH || window.size.height < SMALLEST_HEIGHT))
        return fail_input(error, NOWHERE, "--size is too small to read. Use %dx%d or more.",
                          SMALLEST_WIDTH, SMALLEST_HEIGHT);
    g_autofree char *version = study_version_for(arguments[0], database);
    g_autoptr(Study) study = study_open_checked(version, error);
    if (!study || !own_shader_uses_compile(&study->shaders, error))
        return false;
    window.display--;
    run.session.protocol = study->protocol;
    run.session.study = study->record;
    run.session.watch = study->watch;
    run.session.database = database ? database : arena_take(study->arena, default_database(study));
    bool done = run_participant(study, &run, &window, error);
    g_free(run.participant);
    return done;
}

const Command run_command = {"run", "STUDY", "Runs or resumes one participant",
                             "sightline run study.yaml --participant P01 --db results.db", run};
