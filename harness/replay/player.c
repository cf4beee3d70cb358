#include "harness/replay/player.h"

#include "harness/view/drawing.h"

#include <math.h>

enum {
    STRIP_HEIGHT = 64,
    MARGIN = 20
};
#define FRAME_INTERVAL (1.0 / 60)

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
    canvas_draw_text(canvas, line, (cairo_rectangle_t){MARGIN, top + 30, width, 26}, 14);
}

static void draw(Player *player) {
    Size size = window_size(player->window);
    g_autoptr(Image) picture = playback_picture(player->playback, player->time);
    g_autoptr(cairo_t) canvas = canvas_new(size.width, size.height, 0);
    double room = MAX(size.height - STRIP_HEIGHT, 1);
    double scale = MIN((double)size.width / picture->width, room / picture->height);
    canvas_draw_image(canvas, picture, floor((size.width - scale * picture->width) / 2),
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

void player_run(Window *window, Playback *playback, const char *title) {
    Player player = {window, playback, title, .playing = true};
    draw(&player);
    bool changed = false;
    for (double last = window_clock();;) {
        WindowEvent event;
        if (window_next_event(window, last + FRAME_INTERVAL, &event)) {
            if (event.kind == EVENT_CLOSE || event.kind == EVENT_TERMINATE)
                return;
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
