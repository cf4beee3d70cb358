#include "tests/harness/screens/rig.h"

static WallLine walls[] = {{{{0, -4}}, {{0, -1}}}, {{{0, 1}}, {{0, 7}}},  {{{0, 9}}, {{0, 12}}},
                           {{{-8, 2}}, {{-5, 2}}}, {{{-3, 2}}, {{0, 2}}}, {{{0, 5}}, {{3, 5}}},
                           {{{5, 5}}, {{8, 5}}}};
const FloorPlan sample_plan = {{{-8, -4}}, {{8, 12}}, walls, G_N_ELEMENTS(walls)};

Rig *rig_new(Screen screen) {
    Rig *rig = g_new(Rig, 1);
    *rig = (Rig){.screen = screen, .registry = registry_new()};
    if (screen.question) {
        rig->question = *screen.question;
        rig->screen.question = &rig->question;
    }
    registry_add(rig->registry, "Strings", form_strings);
    rig->strings = settings_new(rig->registry);
    rig->description = (FormDescription){&rig->screen, rig->strings, 1280, 900};
    return rig;
}

void rig_free(Rig *rig) {
    form_free(rig->form);
    image_free(rig->cue);
    settings_free(rig->strings);
    registry_free(rig->registry);
    g_free(rig);
}

Rig *rig_open(Rig *rig) {
    form_free(rig->form);
    rig->form = form_new(&rig->description);
    rig->time = 0;
    return rig;
}

Rig *rig_ask(Question question) {
    question.prompt = question.prompt ? question.prompt : "How was it?";
    return rig_open(rig_new((Screen){SCREEN_QUESTION, .progress = -1, .question = &question}));
}

void rig_add_cue(Rig *rig) {
    int side = form_cue_place(&rig->screen, rig->description.width, rig->description.height).side;
    rig->description.cue = rig->cue = image_new(side, side);
    for (int i = 0; i < side * side; i++) {
        bool ball = hypot(i % side - side / 2.0, floor((double)i / side) - side / 2.0) < side / 3.0;
        memcpy(rig->cue->pixels + 4 * i, ball ? "\xc0\x30\x20\xff" : "\xe8\xe8\xe8\xff", 4);
    }
}

void rig_resize(Rig *rig, int width, int height) {
    rig->description.width = width;
    rig->description.height = height;
    form_resize(rig->form, width, height, rig->description.marks);
}

const Reply *feed(Rig *rig, Input input) {
    input.time = rig->time;
    return form_handle(rig->form, &input);
}

const Reply *key(Rig *rig, Key which) {
    return feed(rig, (Input){INPUT_KEY_DOWN, .key = which});
}

const Reply *characters(Rig *rig, const char *typed) {
    const Reply *reply = NULL;
    for (; *typed; typed++)
        reply = feed(rig, (Input){INPUT_KEY_DOWN, .key = KEY_CHARACTER, .character = *typed});
    return reply;
}

const Reply *mouse(Rig *rig, InputKind kind, float x, float y) {
    return feed(rig, (Input){kind, .x = x, .y = y});
}

const Reply *click(Rig *rig, float x, float y) {
    const Reply *pressed = mouse(rig, INPUT_PRESS, x, y);
    const Reply *released = mouse(rig, INPUT_RELEASE, x, y);
    return pressed ? pressed : released;
}

void type_text(Rig *rig, InputKind kind, const char *text) {
    Input input = {kind};
    g_strlcpy(input.text, text, sizeof input.text);
    g_assert_null(feed(rig, input));
}

Painting look(Rig *rig) {
    return form_paint(rig->form, rig->time);
}

static const uint32_t *pixels_of(Rig *rig) {
    return (const uint32_t *)look(rig).pixels;
}

uint32_t pixel_at(Rig *rig, int x, int y) {
    return pixels_of(rig)[y * rig->description.width + x];
}

Rectangle find_colour(Rig *rig, Colour colour) {
    const uint32_t *pixels = pixels_of(rig);
    int width = rig->description.width, left = width, right = -1, top = -1, bottom = -1;
    // Three in a row, since the soft edge of a letter may have any colour.
    for (int y = 0; y < rig->description.height; y++)
        for (int x = 0, run = 0; x < width; x++) {
            run = pixels[y * width + x] == (0xff000000 | colour) ? run + 1 : 0;
            if (run < 3)
                continue;
            left = MIN(left, x - 2);
            right = MAX(right, x);
            top = top < 0 ? y : top;
            bottom = y;
        }
    return top < 0 ? (Rectangle){0} : (Rectangle){left, top, right - left + 1, bottom - top + 1};
}

int find_targets(Rig *rig, int x, int y, vec2s *middles, int most) {
    int count = 0, start = -1, end = x < 0 ? rig->description.width : rig->description.height;
    mouse(rig, INPUT_MOVE, -1, -1);
    look(rig);
    for (int at = 0; at < end && count < most; at += 2) {
        mouse(rig, INPUT_MOVE, x < 0 ? at : x, x < 0 ? y : at);
        if (!look(rig).changed)
            continue;
        float middle = (start + at) / 2.0f;
        if (start >= 0)
            middles[count++] = (vec2s){{x < 0 ? middle : x, x < 0 ? y : middle}};
        start = start < 0 ? at : -1;
    }
    return count;
}

guint64 picture_hash(Rig *rig) {
    const uint32_t *pixels = pixels_of(rig);
    guint64 hash = 0;
    for (int i = 0; i < rig->description.width * rig->description.height; i++)
        hash = (hash ^ pixels[i]) * 0x100000001b3u;
    return hash;
}

void rig_write_png(Rig *rig, const char *path) {
    int width = rig->description.width;
    g_autoptr(Image) image = image_new(width, rig->description.height);
    const uint32_t *pixels = pixels_of(rig);
    for (int i = 0; i < width * image->height; i++) {
        int scene = (i % width / 64 + i / width / 64) % 2 ? 90 : 170;
        for (int channel = 0; channel < 3; channel++)
            image->pixels[4 * i + channel] =
                (pixels[i] >> (16 - 8 * channel) & 255) + scene * (255 - (pixels[i] >> 24)) / 255;
        image->pixels[4 * i + 3] = 255;
    }
    g_assert_true(image_write_png(image, path, NULL));
}
