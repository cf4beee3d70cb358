#include "base/command.h"
#include "harness/console.h"
#include "harness/offscreen.h"
#include "harness/precompute.h"
#include "harness/replay/visibility.h"
#include "harness/roll.h"
#include "harness/run/session.h"
#include "harness/study.h"

#include <stdio.h>

enum {
    MOST_STATIONS = 1000,
    SMALLEST_WIDTH = 320,
    SMALLEST_HEIGHT = 240
};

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
static bool mention_unfinished(const CourseDescription *course, GError **error) {
    if (course->participant)
        return true;
    int finished = 0;
    g_autoptr(GPtrArray) unfinished = roll_call(course->database, course->study, &finished, error);
    for (guint i = 0; unfinished && i < unfinished->len; i++)
        command_say("warning: this run is for a new person, but %s has not finished. To resume, "
                    "stop and add --participant %s.",
                    (char *)unfinished->pdata[i], (char *)unfinished->pdata[i]);
    return unfinished != NULL;
}

static bool bake_ahead(const Session *session, GError **error) {
    g_autoptr(Progress) progress = course_foresee(&session->course, error);
    return progress && precompute_run(progress, error);
}

static bool measure_afterwards(const Study *study, const Session *session, GError **error) {
    if (!session->participant || console_stop_requested())
        return true;
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    if (offscreen &&
        visibility_measure(offscreen_renderer(offscreen), study->vocabulary,
                           session->course.database, session->participant, NULL, error))
        return true;
    g_prefix_error(error, "the answers are stored, but first_visible_s is not; `sightline replay "
                          "--measure` adds it later. ");
    return false;
}

static bool seat_participant(const Study *study, Session *session, const WindowOptions *window,
                             GError **error) {
    PersonState state = PERSON_NEW;
    const char *database = session->course.database;
    if (!mention_unfinished(&session->course, error) ||
        !course_preview(&session->course, &state, error))
        return false;
    if (state == PERSON_FINISHED) {
        printf("%s has already finished. Nothing was changed in %s.\n", session->course.participant,
               database);
        return true;
    }
    // With consent the file is first written once the participant is seated, which is late to fail.
    if (!option_destination("--db", database, error) || !bake_ahead(session, error) ||
        !window_run(window, session_run, session, error))
        return false;
    if (!session->participant)
        printf("Nobody took part, and nothing was stored.\n");
    else if (session->finished)
        printf("%s has finished. The results are in %s.\n", session->participant, database);
    else
        printf("%s stopped early. The answers so far are in %s; run the same command with "
               "--participant %s to resume.\n",
               session->participant, database, session->participant);
    fflush(stdout);
    return measure_afterwards(study, session, error);
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *participant = NULL, *database = NULL, *station = NULL, *size = NULL,
                    *display = NULL;
    gboolean windowed = FALSE, verbose = FALSE;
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
        {"verbose", 0, 0, G_OPTION_ARG_NONE, &verbose,
         "Name each screen on the console as it appears"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 1, 1, error);
    WindowOptions window = {"Sightline", windowed ? (Size){1280, 800} : (Size){0}, .display = 1,
                            .exact = size != NULL};
    Session session = {{.participant = participant, .session = {.station = station}}, verbose};
    if (!arguments || !option_size(size, &window.size, error) ||
        !option_count("--display", display, 1, 99, &window.display, error) ||
        !option_station(station, &session.course.station, error))
        return false;
    if (size && (window.size.width < SMALLEST_WIDTH || window.size.height < SMALLEST_HEIGHT))
        return fail_input(error, NOWHERE, "--size is too small to read. Use %dx%d or more.",
                          SMALLEST_WIDTH, SMALLEST_HEIGHT);
    g_autoptr(Study) study = study_open_checked(arguments[0], error);
    if (!study)
        return false;
    window.display--;
    session.course.protocol = study->protocol;
    session.course.study = study->record;
    session.course.database =
        database ? database : arena_take(study->arena, default_database(study));
    bool done = seat_participant(study, &session, &window, error);
    g_free(session.participant);
    return done;
}

const Command run_command = {"run", "STUDY", "Runs or resumes one participant",
                             "sightline run study.yaml --participant P01 --db results.db", run};
