#include "base/command.h"
#include "harness/console.h"
#include "harness/offscreen.h"
#include "harness/options.h"
#include "harness/roll.h"
#include "harness/study.h"
#include "trials/simulation.h"

#include <math.h>
#include <stdio.h>

typedef struct {
    Renderer *renderer;
    Size size;
    CourseDescription course;
    int wanted, done;
    ProgressBar bar;
} Pilot;

typedef struct {
    Stage *stage;
    Size size;
    Sighting *sightings;
    int object_count;
} Lookout;

static Frame frame_at(const Lookout *lookout, Viewpoint viewpoint, double time) {
    Size size = lookout->size;
    return (Frame){
        size.width, size.height, viewpoint, time, {{size.width / 2.0f, size.height / 2.0f}}};
}

static void look(void *data, Viewpoint *viewpoint, double time, Glimpse *glimpses) {
    Lookout *lookout = data;
    Frame frame = frame_at(lookout, *viewpoint, time);
    stage_steer(lookout->stage, &frame);
    *viewpoint = frame.viewpoint;
    stage_survey(lookout->stage, &frame, false, lookout->sightings);
    for (int i = 0; i < lookout->object_count; i++) {
        const Sighting *sighting = &lookout->sightings[i];
        glimpses[i] = (Glimpse){sighting->pixels, sighting->share, sighting->centre};
    }
}

static int pick(void *data, Viewpoint viewpoint, double time, vec2s pixel) {
    Lookout *lookout = data;
    Frame frame = frame_at(lookout, viewpoint, time);
    return stage_pick(lookout->stage, &frame, pixel);
}

static Image *picture(void *data, Viewpoint viewpoint, double time) {
    Lookout *lookout = data;
    Frame frame = frame_at(lookout, viewpoint, time);
    return stage_picture(lookout->stage, &frame);
}

static bool take_trial(Pilot *pilot, Course *course, GError **error) {
    Problem *problem = course_cue(course)->problem;
    g_autoptr(Settings) settings = settings_copy(problem->settings);
    settings_scale_unit(settings, "pixels", (double)pilot->size.height / SIMULATED_DISPLAY_HEIGHT);
    g_autoptr(Stage) stage = stage_new(pilot->renderer, problem->scene, settings, error);
    if (!stage)
        return false;
    g_autofree Sighting *sightings = g_new(Sighting, problem->scene->object_count);
    Lookout lookout = {stage, pilot->size, sightings, problem->scene->object_count};
    Eyes eyes = {pilot->size.width, pilot->size.height, look, pick, picture, &lookout};
    g_auto(Simulated) simulated = {0};
    simulate_trial(course_cue(course), &eyes, &simulated);
    // The course frees the scene as it moves on.
    g_clear_pointer(&stage, stage_free);
    return course_end_trial(course, &simulated.ending, error);
}

static bool take_part(Pilot *pilot, const char *participant, GError **error) {
    pilot->course.participant = participant;
    g_autoptr(Course) course = course_new(&pilot->course, error);
    if (!course)
        return false;
    for (const Cue *cue; (cue = course_cue(course))->kind != CUE_DONE;) {
        if (console_stop_requested())
            return fail_system(error, "stopped. Run the same command to resume.");
        if (!(cue->kind == CUE_TRIAL ? take_trial(pilot, course, error)
                                     : simulate_screen(course, error)))
            return false;
        progress_bar_show(&pilot->bar,
                          MIN((pilot->done + course_fraction_done(course)) / pilot->wanted, 1));
    }
    pilot->done++;
    return true;
}

static bool run_all(Pilot *pilot, GError **error) {
    g_autoptr(GPtrArray) unfinished =
        roll_call(pilot->course.database, pilot->course.study, &pilot->done, error);
    if (!unfinished)
        return false;
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    if (!offscreen)
        return false;
    pilot->renderer = offscreen_renderer(offscreen);
    pilot->course.session.renderer = renderer_device(pilot->renderer);
    console_catch_stop();
    bool working = true;
    for (guint i = 0; working && (i < unfinished->len || pilot->done < pilot->wanted); i++)
        working = take_part(pilot, i < unfinished->len ? unfinished->pdata[i] : NULL, error);
    progress_bar_end(&pilot->bar);
    // A kill between the last answer and the close leaves a journal, which this folds in.
    g_autoptr(Store) store =
        working ? store_open(pilot->course.database, STORE_WRITE, error) : NULL;
    return store != NULL;
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *participants = NULL, *database = NULL, *size = NULL;
    const GOptionEntry options[] = {
        {"participants", 0, 0, G_OPTION_ARG_FILENAME, &participants,
         "How many there should be in the end (default: the protocol's)", "N"},
        {"db", 0, 0, G_OPTION_ARG_FILENAME, &database, "The database, for simulated people only",
         "FILE"},
        {"size", 0, 0, G_OPTION_ARG_FILENAME, &size,
         "Of the frames that they look at (default: 320x240)", "WxH"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 1, 1, error);
    Pilot pilot = {.size = {320, 240}, .bar = {"Simulated participants"}};
    if (!arguments || !option_size(size, &pilot.size, error) ||
        !option_count("--participants", participants, 1, MOST_PARTICIPANTS, &pilot.wanted, error))
        return false;
    if (!database)
        return fail_input(error, NOWHERE, "name the database with --db, such as --db pilot.db.");
    g_autoptr(Study) study = option_destination("--db", database, error)
                                 ? study_open_checked(arguments[0], error)
                                 : NULL;
    if (!study)
        return false;
    if (!pilot.wanted)
        pilot.wanted = study->record->participants;
    study->record->participants = MAX(study->record->participants, pilot.wanted);
    study->record->simulated = true;
    pilot.course = (CourseDescription){study->protocol, study->record, database, .station = {1, 1},
                                       .session = {.width = pilot.size.width,
                                                   .height = pilot.size.height,
                                                   .refresh_hz = NAN,
                                                   .measured_refresh_hz = NAN,
                                                   .vsync = NO_VALUE}};
    if (!run_all(&pilot, error))
        return false;
    printf("%s holds %d simulated participant%s. Their results are no evidence about people.\n",
           database, pilot.done, pilot.done == 1 ? "" : "s");
    return true;
}

const Command pilot_command = {"pilot", "STUDY --db FILE", "Runs or resumes simulated participants",
                               "sightline pilot dynamic-transparency --db pilot.db", run};
