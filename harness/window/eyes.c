#include "harness/window/eyes.h"

#include "shaders/stereo/output.h"

#include <cairo.h>

enum {
    POINTER_SIDE = 28
};

struct WindowEyes {
    Arena *arena;
    Renderer *renderer;
    DisplayFormat format;
    Overlay *right, *pointer;
    int held_side; // in which the button went down, so that a drag may cross over; or -1
};

static void paint_arrow(Overlay *overlay) {
    static const double corners[][2] = {{1, 1},   {1, 22},  {6, 17}, {10, 26},
                                        {14, 24}, {10, 16}, {17, 16}};
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, POINTER_SIDE, POINTER_SIDE);
    cairo_t *cairo = cairo_create(surface);
    for (size_t i = 0; i < G_N_ELEMENTS(corners); i++)
        cairo_line_to(cairo, corners[i][0], corners[i][1]);
    cairo_close_path(cairo);
    cairo_fill_preserve(cairo);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_set_line_width(cairo, 1.5);
    cairo_stroke(cairo);
    cairo_destroy(cairo);
    cairo_surface_flush(surface);
    overlay_update(overlay, cairo_image_surface_get_data(surface), POINTER_SIDE, POINTER_SIDE,
                   &(Rectangle){0, 0, POINTER_SIDE, POINTER_SIDE}, 1);
    cairo_surface_destroy(surface);
}

WindowEyes *window_eyes_new(Renderer *renderer, DisplayFormat format, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    WindowEyes *eyes = arena_array(arena, WindowEyes, 1);
    *eyes = (WindowEyes){arena, renderer, format, .held_side = -1};
    eyes->right = arena_keep(arena, overlay_new(error), (GDestroyNotify)overlay_free);
    if (eyes->right)
        eyes->pointer = arena_keep(arena, overlay_new(error), (GDestroyNotify)overlay_free);
    renderer->output = eyes->pointer ? output_new(arena, renderer, format, error) : NULL;
    if (!renderer->output)
        return NULL;
    paint_arrow(eyes->pointer);
    eyes->arena = g_steal_pointer(&arena);
    return eyes;
}

void window_eyes_free(WindowEyes *eyes) {
    eyes->renderer->output = NULL;
    arena_free(eyes->arena);
}

bool window_eyes_have_format(const WindowEyes *eyes, DisplayFormat format) {
    DisplayFormat own = eyes->format;
    return own.mode == format.mode && own.colours == format.colours &&
           own.swapped == format.swapped && own.squeezed == format.squeezed &&
           own.gamma == format.gamma;
}

Size eye_size(DisplayFormat format, Size window) {
    return (Size){MAX(window.width / format_columns(format), 1),
                  MAX(window.height / format_rows(format), 1)};
}

Size window_eyes_size(const WindowEyes *eyes, Size window) {
    return eye_size(eyes->format, window);
}

static int side_at(const WindowEyes *eyes, vec2s pixel, Size size) {
    Rectangle second = format_place(eyes->format, 1, size.width, size.height);
    return eyes->held_side >= 0 ? eyes->held_side : pixel.x >= second.x && pixel.y >= second.y;
}

vec2s window_eyes_place(const WindowEyes *eyes, vec2s pixel, Size window) {
    Size size = window_eyes_size(eyes, window);
    Rectangle place =
        format_place(eyes->format, side_at(eyes, pixel, size), size.width, size.height);
    return XY((pixel.x - place.x) * size.width / MAX(place.width, 1),
              (pixel.y - place.y) * size.height / MAX(place.height, 1));
}

bool window_eyes_take(WindowEyes *eyes, WindowEvent *event, Size window) {
    Input *input = &event->input;
    if (event->kind != EVENT_INPUT || !format_is_split(eyes->format) ||
        (input->kind != INPUT_PRESS && input->kind != INPUT_RELEASE && input->kind != INPUT_MOVE))
        return false;
    vec2s pixel = XY(input->x, input->y);
    if (input->kind == INPUT_PRESS)
        eyes->held_side = side_at(eyes, pixel, window_eyes_size(eyes, window));
    pixel = window_eyes_place(eyes, pixel, window);
    input->x = pixel.x;
    input->y = pixel.y;
    if (input->kind == INPUT_RELEASE)
        eyes->held_side = -1;
    return true;
}

void window_eyes_paint(WindowEyes *eyes, const Overlay *overlay, const Painting *right,
                       bool fresh) {
    if (right && fresh)
        overlay_update(eyes->right, right->pixels, overlay->width, overlay->height, right->parts,
                       right->part_count);
    for (int side = 0; side < format_sides(eyes->format); side++)
        output_draw_overlay(
            eyes->renderer->output, (OutputSide){0, side, overlay->width, overlay->height},
            right && format_eye(eyes->format, side) > 0 ? eyes->right : overlay, 0, 0);
}

void window_eyes_draw_pointer(WindowEyes *eyes, vec2s pointer, Size size) {
    for (int side = 0; !isnan(pointer.x) && side < 2; side++)
        output_draw_overlay(eyes->renderer->output, (OutputSide){0, side, size.width, size.height},
                            eyes->pointer, (int)pointer.x - 1, (int)pointer.y - 1);
}
