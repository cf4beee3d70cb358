#include "harness/commands/options.h"
#include "harness/replay/film.h"
#include "harness/replay/visibility.h"
#include "harness/study/registries.h"
#include "harness/view/drawing.h"
#include "harness/window/offscreen.h"
#include "harness/window/window.h"
#include <math.h>

enum {
    STRIP_HEIGHT = 64,
    MARGIN = 20
};
#define FRAME_INTERVAL (1.0 / 60)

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

typedef struct {
    Window *window;
    Playback *playback;
    const char *title;
    double time;
    bool playing, scrubbing;
} Player;

static void draw_timeline(const Player *player, cairo_t *canvas, Size size) {
    double top = size.height - STRIP_HEIGHT, width = size.width - 2 * MARGIN;
    double done = width * player->time / MAX(player->playback->length, 1e-9);
    cairo_set_source_rgb(canvas, 0.3, 0.31, 0.34);
    cairo_rectangle(canvas, MARGIN, top + 15, width, 4);
    cairo_fill(canvas);
    cairo_set_source_rgb(canvas, 0.42, 0.66, 1);
    cairo_rectangle(canvas, MARGIN, top + 15, done, 4);
    cairo_arc(canvas, MARGIN + done, top + 17, 8, 0, 2 * G_PI);
    cairo_fill(canvas);
    g_autofree char *line = g_strdup_printf(
        "%s   ·   %.2f of %.2f s%s   ·   Space: %s   ← →: 1 s   ↓ ↑: one frame   Esc: close",
        player->title, player->time, player->playback->length, player->playing ? "" : ", paused",
        player->playing ? "pause" : "play");
    cairo_set_source_rgb(canvas, 0.85, 0.86, 0.88);
    drawing_add_text(canvas, line, (cairo_rectangle_t){MARGIN, top + 30, width, 26}, 14);
}

static void draw(Player *player) {
    Size size = window_size(player->window);
    g_autoptr(Image) picture = playback_picture(player->playback, player->time);
    g_autoptr(cairo_t) canvas = drawing_new(size.width, size.height, 0);
    double room = MAX(size.height - STRIP_HEIGHT, 1);
    double scale = MIN((double)size.width / picture->width, room / picture->height);
    drawing_add_image(canvas, picture, floor((size.width - scale * picture->width) / 2),
                      floor((room - scale * picture->height) / 2), scale);
    draw_timeline(player, canvas, size);
    cairo_surface_flush(cairo_get_target(canvas));
    Painting painting = {cairo_image_surface_get_data(cairo_get_target(canvas)),
                         {{0, 0, size.width, size.height}},
                         1,
                         true};
    window_paint(player->window, &painting, size);
    window_present(player->window);
}

static void take_key(Player *player, Key key) {
    const ResultRecord *result = &player->playback->recording->result;
    if (key == KEY_SPACE) {
        player->playing = !player->playing;
        if (player->time >= player->playback->length)
            player->time = 0;
    } else if (key == KEY_LEFT || key == KEY_RIGHT) {
        player->time += key == KEY_RIGHT ? 1 : -1;
    } else if (key == KEY_HOME || key == KEY_END) {
        player->time = key == KEY_END ? player->playback->length : 0;
    } else if (key == KEY_UP || key == KEY_DOWN) {
        int number = frame_shown_at(result->frames, result->frame_count, player->time) +
                     (key == KEY_UP ? 1 : -1);
        player->time = result->frames[CLAMP(number, 0, result->frame_count - 1)].shown_s;
        player->playing = false;
    }
}

static void take_input(Player *player, const Input *input) {
    Size size = window_size(player->window);
    if (input->kind == INPUT_KEY_DOWN)
        take_key(player, input->key);
    if (input->kind == INPUT_PRESS || input->kind == INPUT_RELEASE)
        player->scrubbing = input->kind == INPUT_PRESS && input->y >= size.height - STRIP_HEIGHT;
    if (player->scrubbing && (input->kind == INPUT_PRESS || input->kind == INPUT_MOVE)) {
        player->time =
            player->playback->length * (input->x - MARGIN) / MAX(size.width - 2 * MARGIN, 1);
        player->playing = false;
    }
}

static bool play(Window *window, void *data, GError **error) {
    const Replay *replay = data;
    g_autoptr(Playback) playback = open_playback(replay, window_renderer(window), error);
    if (!playback)
        return false;
    Player player = {window, playback, replay->title, .playing = true};
    draw(&player);
    bool changed = false;
    for (double last = window_clock();;) {
        WindowEvent event;
        if (window_next_event(window, last + FRAME_INTERVAL, &event)) {
            if (event.kind == EVENT_CLOSE || event.kind == EVENT_TERMINATE)
                return true;
            if (event.kind == EVENT_INPUT)
                take_input(&player, &event.input);
            changed = true;
            continue;
        }
        changed |= player.playing;
        player.time += player.playing ? event.input.time - last : 0;
        player.time = CLAMP(player.time, 0, playback->length);
        player.playing &= player.time < playback->length;
        last = event.input.time;
        if (changed)
            draw(&player);
        changed = false;
    }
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
    if (!replay->out)
        return window_run(&(WindowOptions){"Sightline replay", {1280, 864}, .resizable = true},
                          play, replay, error);
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    g_autoptr(Playback) playback =
        offscreen ? open_playback(replay, offscreen_renderer(offscreen), error) : NULL;
    return playback && film_write(playback, replay->out, replay->at, error);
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
         "Fill in first_visible_s and the report's pictures, where a run left them out"},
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
    return measure ? visibility_measure(replay.registries, path, participant, assignments, error)
                   : show(&replay, path, trial_number, error);
}

const Command replay_command = {
    "replay", "DB", "Shows a stored trial as the participant saw it",
    "sightline replay results.db --participant P01 --trial 3 --out trial.mp4", run};
