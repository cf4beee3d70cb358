#include "base/command.h"
#include "harness/replay/film.h"
#include "harness/replay/player.h"
#include "harness/replay/visibility.h"
#include "harness/study/registries.h"
#include "harness/window/offscreen.h"

typedef struct {
    const Registries *registries;
    Store *store;
    AttemptKey key;
    char **assignments;
    const char *title, *out;
    double at;
} Replay;

static Playback *open_playback(const Replay *replay, Renderer *renderer, GError **error) {
    return playback_open(renderer, replay->registries, replay->store, &replay->key,
                         replay->assignments, error);
}

static bool play(Window *window, void *data, GError **error) {
    const Replay *replay = data;
    g_autoptr(Playback) playback = open_playback(replay, window_renderer(window), error);
    if (playback)
        player_run(window, playback, replay->title);
    return playback != NULL;
}

static bool write_out(const Replay *replay, GError **error) {
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    g_autoptr(Playback) playback =
        offscreen ? open_playback(replay, offscreen_renderer(offscreen), error) : NULL;
    if (!playback)
        return false;
    if (film_is_video(replay->out))
        return film_write_video(playback, replay->out, error);
    g_autofree char *lower_case = g_ascii_strdown(replay->out, -1);
    if (!g_str_has_suffix(lower_case, ".png"))
        return film_write_frames(playback, replay->out, error);
    if (!(replay->at >= 0 && replay->at <= playback->length))
        return fail_input(error, NOWHERE, "--at is outside the trial. Use 0 to %.3f.",
                          playback->length);
    g_autoptr(Image) picture = playback_picture(playback, replay->at);
    return image_write_png(picture, replay->out, error);
}

static bool measure_all(const Replay *replay, const char *database, GError **error) {
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    return offscreen &&
           visibility_measure(offscreen_renderer(offscreen), replay->registries, database,
                              replay->key.participant, replay->assignments, error);
}

static bool show(Replay *replay, const char *database, int trial, GError **error) {
    if (!replay->key.participant)
        return fail_input(error, NOWHERE,
                          "say whose trial with --participant. `sightline status` lists them.");
    g_autoptr(Store) store = replay->store = store_open(database, STORE_READ, error);
    g_autofree char *title = g_strdup_printf("%s, %s %d", replay->key.participant,
                                             replay->key.attempt ? "attempt" : "trial",
                                             replay->key.attempt ? replay->key.attempt : trial);
    replay->title = title;
    if (!store || (!replay->key.attempt && !recording_find(store, replay->key.participant, trial,
                                                           &replay->key.attempt, error)))
        return false;
    if (replay->out)
        return write_out(replay, error);
    return window_run(&(WindowOptions){"Sightline replay", {1280, 864}, .resizable = true}, play,
                      replay, error);
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *database = NULL, *participant = NULL, *trial = NULL, *attempt = NULL,
                    *out = NULL;
    g_auto(GStrv) assignments = NULL;
    gboolean measure = FALSE;
    Replay replay = {0};
    const GOptionEntry options[] = {
        {"db", 0, 0, G_OPTION_ARG_FILENAME, &database, "Another way to name the database", "FILE"},
        {"participant", 0, 0, G_OPTION_ARG_FILENAME, &participant, "Whose trial", "ID"},
        {"trial", 0, 0, G_OPTION_ARG_FILENAME, &trial, "Its number in trials.csv (default: 1)",
         "N"},
        {"attempt", 0, 0, G_OPTION_ARG_FILENAME, &attempt,
         "Or an attempt's, for practice and aborted ones", "N"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &out,
         "Write a folder of PNG frames, one FILE.png, or a video such as FILE.mp4", "PATH"},
        {"at", 0, 0, G_OPTION_ARG_DOUBLE, &replay.at, "The moment for FILE.png (default: 0)",
         "SECONDS"},
        {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &assignments,
         "Replace a stored setting, such as the path of a file that has moved", "KEY=VALUE"},
        {"measure", 0, 0, G_OPTION_ARG_NONE, &measure,
         "Fill in first_visible_s where a stopped run left it out"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 0, 1, error);
    int trial_number = 1;
    if (!arguments || !option_count("--trial", trial, 1, G_MAXINT, &trial_number, error) ||
        !option_count("--attempt", attempt, 1, G_MAXINT, &replay.key.attempt, error))
        return false;
    if (trial && attempt)
        return fail_input(error, NOWHERE, "--trial and --attempt each name a trial. Give one.");
    if (!database == !arguments[0])
        return fail_input(error, NOWHERE, "name one database. See `sightline replay --help`.");
    g_autoptr(Arena) arena = arena_new();
    replay.registries = registries_new(arena);
    replay.key.participant = participant;
    replay.assignments = assignments;
    replay.out = out;
    const char *path = database ? database : arguments[0];
    return measure ? measure_all(&replay, path, error) : show(&replay, path, trial_number, error);
}

const Command replay_command = {
    "replay", "DB", "Shows a stored trial as the participant saw it",
    "sightline replay results.db --participant P01 --trial 3 --out trial.mp4", run};
