#include "base/io/progress_bar.h"
#include "base/platform/signals.h"
#include "db/write/examples.h"
#include "harness/commands/options.h"
#include "harness/replay/examples.h"
#include "harness/study/participant_list.h"
#include "harness/study/study.h"
#include "harness/window/offscreen.h"
#include "scenarios/composition.h"
#include "trials/simulation/simulation.h"

#include <math.h>
#include <stdio.h>

typedef struct {
    Renderer *renderer;
    Size size;
    SessionDescription session;
    int wanted, done;
    ProgressBar bar;
    Arena *arena;
    GArray *examples; // PilotExample
} Pilot;

// A picture that waits until the sessions have closed the database.
typedef struct {
    int condition;
    const char *task, *prompt;
    GBytes *png;
} PilotExample;

typedef struct {
    Compositor *compositor;
    Size size;
    int object_count;
} PilotView;

static Frame frame_at(const PilotView *view, Viewpoint viewpoint, double time) {
    Size size = view->size;
    return (Frame){
        size.width, size.height, viewpoint, time, {{size.width / 2.0f, size.height / 2.0f}}};
}

static void look(void *data, Viewpoint *viewpoint, double time, Glimpse *glimpses) {
    PilotView *view = data;
    if (!view->compositor)
        return;
    Frame frame = frame_at(view, *viewpoint, time);
    compositor_steer(view->compositor, &frame);
    *viewpoint = frame.viewpoint;
    g_autofree ObjectVisibility *seen = g_new(ObjectVisibility, view->object_count);
    compositor_visibility(view->compositor, &frame, false, seen);
    for (int i = 0; i < view->object_count; i++)
        glimpses[i] = (Glimpse){seen[i].pixels, seen[i].share, seen[i].centre};
}

static int pick(void *data, Viewpoint viewpoint, double time, vec2s pixel) {
    PilotView *view = data;
    Frame frame = frame_at(view, viewpoint, time);
    return compositor_pick(view->compositor, &frame, pixel);
}

static Image *picture(void *data, Viewpoint viewpoint, double time) {
    PilotView *view = data;
    Frame frame = frame_at(view, viewpoint, time);
    return compositor_picture(view->compositor, &frame);
}

// Drawing moves a scene's objects, whose last places are still to be stored, so a copy is drawn.
static Image *first_frame(const Pilot *pilot, const Task *task, const Trial *trial,
                          const Settings *scaled, PilotView view) {
    if (!trial->scene->animate)
        return picture(&view, trial->scene->start, 0);
    g_autoptr(Trial) copy =
        trial_new(task, pilot->session.protocol->responses, trial->settings, trial->strings, NULL);
    g_autoptr(Compositor) compositor = view.compositor =
        copy ? compositor_new(pilot->renderer, copy->scene, scaled, NULL) : NULL;
    return compositor ? picture(&view, copy->scene->start, 0) : NULL;
}

// Replaying it afterwards, at a display's size, would cost more than a small pilot does.
static void keep_example(Pilot *pilot, const Session *session, const Settings *scaled,
                         const PilotView *view) {
    const Variant *variant = progress_variant(session_progress(session));
    if (!view->compositor || progress_step(session_progress(session))->kind != STEP_TRIAL ||
        pilot->examples->len == MOST_EXAMPLES)
        return;
    for (guint i = 0; i < pilot->examples->len; i++) {
        const PilotExample *kept = &g_array_index(pilot->examples, PilotExample, i);
        if (kept->condition == variant->condition && g_str_equal(kept->task, variant->task->name))
            return;
    }
    const Trial *trial = session_event(session)->trial;
    g_autoptr(Image) image = first_frame(pilot, variant->task, trial, scaled, *view);
    PilotExample example = {
        variant->condition, variant->task->name, arena_copy(pilot->arena, trial->screen.title),
        arena_keep(pilot->arena, image ? example_png(image) : NULL, (GDestroyNotify)g_bytes_unref)};
    if (example.png)
        g_array_append_val(pilot->examples, example);
}

static bool take_trial(Pilot *pilot, Session *session, GError **error) {
    Trial *trial = session_event(session)->trial;
    g_autoptr(Settings) settings = settings_copy(trial->settings);
    settings_scale_unit(settings, "pixels", (double)pilot->size.height / SIMULATED_DISPLAY_HEIGHT);
    // Nobody simulated can make anything of a clip, and the check has decoded it once already.
    bool blind = trial->declaration && composition_has_clip(trial->scene);
    g_autoptr(GError) cause = NULL;
    g_autoptr(Compositor) compositor =
        blind ? NULL : compositor_new(pilot->renderer, trial->scene, settings, &cause);
    if (cause && session_try_other_scene(session, cause))
        return session_retry(session, error);
    if (cause) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return false;
    }
    PilotView view = {compositor, pilot->size, trial->scene->object_count};
    Eyes eyes = {pilot->size.width, pilot->size.height, look, pick, picture, &view};
    g_auto(Simulated) simulated = {0};
    simulate_trial(session_event(session), &eyes, &simulated);
    keep_example(pilot, session, settings, &view);
    // The session frees the scene as it moves on.
    g_clear_pointer(&compositor, compositor_free);
    return session_end_trial(session, &simulated.ending, error);
}

static bool take_part(Pilot *pilot, const char *participant, GError **error) {
    pilot->session.participant = participant;
    g_autoptr(Session) session = session_new(&pilot->session, error);
    if (!session)
        return false;
    for (const SessionEvent *event; (event = session_event(session))->kind != SESSION_EVENT_DONE;) {
        if (signals_stop_requested())
            return fail_system(error, "stopped. Run the same command to resume.");
        if (!(event->kind == SESSION_EVENT_TRIAL ? take_trial(pilot, session, error)
                                                 : simulate_screen(session, error)))
            return false;
        progress_bar_show(&pilot->bar,
                          MIN((pilot->done + session_fraction_done(session)) / pilot->wanted, 1));
    }
    pilot->done++;
    return true;
}

static bool run_all(Pilot *pilot, GError **error) {
    g_autoptr(GPtrArray) unfinished =
        unfinished_participants(pilot->session.database, pilot->session.study, &pilot->done, error);
    g_autoptr(Offscreen) offscreen = unfinished ? offscreen_open(error) : NULL;
    if (!offscreen)
        return false;
    pilot->renderer = offscreen_renderer(offscreen);
    pilot->session.record.renderer = renderer_device(pilot->renderer);
    g_autoptr(Arena) arena = pilot->arena = arena_new();
    pilot->examples = arena_list(arena, sizeof(PilotExample));
    signals_catch_stop();
    bool working = true;
    for (guint i = 0; working && (i < unfinished->len || pilot->done < pilot->wanted); i++)
        working = take_part(pilot, i < unfinished->len ? unfinished->pdata[i] : NULL, error);
    progress_bar_end(&pilot->bar);
    // A kill between the last answer and the close leaves a journal, which this folds in.
    g_autoptr(Store) store =
        working ? store_open(pilot->session.database, STORE_WRITE, error) : NULL;
    for (guint i = 0; store && i < pilot->examples->len; i++) {
        const PilotExample *each = &g_array_index(pilot->examples, PilotExample, i);
        if (!example_store(store, each->condition, each->task, each->prompt, each->png, error))
            return false;
    }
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
    if (!option_destination("--db", database, error))
        return false;
    g_autofree char *version = study_version_for(arguments[0], database);
    g_autoptr(Study) study = study_open_checked(version, error);
    if (!study || !own_shader_uses_compile(&study->shaders, error))
        return false;
    if (!pilot.wanted)
        pilot.wanted = study->record->participants;
    study->record->participants = MAX(study->record->participants, pilot.wanted);
    study->record->simulated = true;
    pilot.session = (SessionDescription){study->protocol,
                                         study->record,
                                         database,
                                         .station = {1, 1},
                                         .record = {.width = pilot.size.width,
                                                    .height = pilot.size.height,
                                                    .refresh_hz = NAN,
                                                    .measured_refresh_hz = NAN,
                                                    .vsync = NO_VALUE},
                                         .watch = study->watch};
    if (!run_all(&pilot, error))
        return false;
    printf("%s holds %d simulated participant%s. Their results are no evidence about people.\n",
           database, pilot.done, pilot.done == 1 ? "" : "s");
    return true;
}

const Command pilot_command = {"pilot", "STUDY --db FILE", "Runs or resumes simulated participants",
                               "sightline pilot dynamic-transparency --db pilot.db", run};
