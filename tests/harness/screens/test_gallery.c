// Every kind of screen, in every language, at several sizes. With a folder in SIGHTLINE_GALLERY,
// the pictures are written there.
#include "tests/harness/screens/samples.h"

static void fill_in(Rig *rig, const char *keys) {
    for (; *keys; keys++)
        if (*keys == '\n' || *keys == '>')
            key(rig, *keys == '>' ? KEY_RIGHT : KEY_ENTER);
        else
            characters(rig, (char[]){*keys, 0});
    if (rig->question.type != &text_response)
        return;
    for (const char *at = rig->screen.status; *at; at = g_utf8_next_char(at)) {
        g_autofree char *character = g_utf8_substring(at, 0, 1);
        type_text(rig, INPUT_TEXT, character);
    }
    type_text(rig, INPUT_COMPOSE, " ni hao");
}

// Whatever were too large would reach the window's edge.
static void assert_clear_edges(Rig *rig) {
    int width = rig->description.width, height = rig->description.height;
    uint32_t background = 0xff000000 | COLOUR_BACKGROUND;
    for (int x = 0; x < width; x++)
        g_assert_cmphex(pixel_at(rig, x, height - 3), ==, background);
    int top = rig->screen.kind == SCREEN_STIMULUS || rig->screen.kind == SCREEN_FIXATION ||
                      rig->screen.kind == SCREEN_RESPONSE
                  ? form_scene_height(width, height) + 8
                  : 0;
    for (int y = top; y < height; y++) {
        g_assert_cmphex(pixel_at(rig, 3, y), ==, background);
        g_assert_cmphex(pixel_at(rig, width - 4, y), ==, background);
    }
}

static void nothing_is_clipped(void) {
    static const int sizes[][2] = {{640, 480}, {1280, 1024}, {600, 960}, {3840, 2160}};
    const char *folder = g_getenv("SIGHTLINE_GALLERY");
    for (int language = 0; language < LANGUAGE_COUNT; language++)
        for (int size = 0; size < (language ? 3 : 4); size++)
            for (int index = 0; index < SAMPLE_COUNT; index++) {
                int width = sizes[size][0], height = sizes[size][1];
                Sample sample = sample_at(index, language);
                g_autoptr(Rig) rig = sample_open(index, language, width, height);
                fill_in(rig, sample.keys);
                g_autofree char *path =
                    g_strdup_printf("%s/%s-%dx%d-%02d-%s.png", folder ? folder : "",
                                    language_name(language), width, height, index, sample.name);
                if (folder)
                    rig_write_png(rig, path);
                assert_clear_edges(rig);
            }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/gallery/nothing-is-clipped", nothing_is_clipped);
    return g_test_run();
}
