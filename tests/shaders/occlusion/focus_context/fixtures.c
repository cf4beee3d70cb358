#include "tests/shaders/occlusion/focus_context/fixtures.h"

#include "scenarios/scenario.h"

Compositor *graph_compositor(Scene *scene, const char *graph) {
    g_autoptr(Settings) settings =
        rig_settings("occlusion=focus-context scenario=vehicle focus.lens_rim=false");
    settings_put(settings, "focus.graph", graph);
    g_autoptr(GError) error = NULL;
    Compositor *compositor = compositor_new(rig_renderer(), scene, settings, &error);
    g_assert_no_error(error);
    return compositor;
}

Frame square_frame(const Scene *scene, int side) {
    return (Frame){side, side, scene->start, 0, {{side / 2.0f, side / 2.0f}}};
}

Image *graph_picture(Scene *scene, const char *graph, int side) {
    g_autoptr(Compositor) compositor = graph_compositor(scene, graph);
    Frame frame = square_frame(scene, side);
    return compositor_picture(compositor, &frame);
}

Image *condition_picture(const char *assignments, int width, int height) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    return compositor_picture(
        compositor, &(Frame){width, height, scene->start, 0, {{width / 2.0f, height / 2.0f}}});
}

const char *refusal_of(const Settings *settings) {
    g_autoptr(GError) error = NULL;
    g_autoptr(Scene) scene =
        renderer_check(settings, &error) ? scene_create(settings, &error) : NULL;
    if (scene && renderer_check_scene(settings, scene, &error))
        return NULL;
    g_assert_error(error, SIGHTLINE_ERROR, ERROR_INPUT);
    return g_intern_string(error->message);
}

void assert_refusal(const char *assignments, const char *part) {
    g_autoptr(Settings) settings = rig_settings(assignments);
    const char *message = refusal_of(settings);
    assert_contains(message ? message : assignments, part);
}

uint32_t colour_at(const Image *image, int x, int y) {
    const uint8_t *pixel = rig_pixel(image, x, y);
    return (uint32_t)(pixel[0] << 16 | pixel[1] << 8 | pixel[2]);
}

int count_colour(const Image *image, uint32_t colour) {
    int count = 0;
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            count += colour_at(image, x, y) == colour;
    return count;
}

const char *spell(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return g_intern_string(text);
}
