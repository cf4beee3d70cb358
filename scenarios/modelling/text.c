#include "scenarios/modelling/text.h"

#include "scenarios/modelling/shapes.h"

#include <pango/pangocairo.h>

enum {
    TYPE_PIXELS = 40,
    WIDEST_PIXELS = 30 * TYPE_PIXELS
};

// Coverage, a byte for each pixel.
static cairo_surface_t *rasterise(const char *text) {
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    g_autoptr(PangoLayout) layout = pango_layout_new(context);
    g_object_unref(context);
    g_autoptr(PangoFontDescription) font = pango_font_description_from_string("sans-serif bold");
    pango_font_description_set_absolute_size(font, TYPE_PIXELS * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    pango_layout_set_text(layout, valid, -1);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    PangoRectangle ink;
    pango_layout_get_pixel_extents(layout, &ink, NULL);
    cairo_surface_t *surface = cairo_image_surface_create(
        CAIRO_FORMAT_A8, CLAMP(ink.width, 1, WIDEST_PIXELS), CLAMP(ink.height, 1, WIDEST_PIXELS));
    cairo_t *cairo = cairo_create(surface);
    cairo_move_to(cairo, -ink.x, -ink.y);
    pango_cairo_show_layout(cairo, layout);
    cairo_destroy(cairo);
    cairo_surface_flush(surface);
    return surface;
}

static bool is_run(const uint8_t *row, int from, int to, int width) {
    for (int x = MAX(from - 1, 0); x < MIN(to + 1, width); x++)
        if ((row[x] >= 128) != (x >= from && x < to))
            return false;
    return true;
}

// One rectangle for each run of covered pixels, with those below it that are just the same.
static void add_face(Builder *builder, cairo_surface_t *surface) {
    int width = cairo_image_surface_get_width(surface),
        height = cairo_image_surface_get_height(surface);
    ptrdiff_t stride = cairo_image_surface_get_stride(surface);
    const uint8_t *row = cairo_image_surface_get_data(surface);
    for (int y = 0; y < height; y++, row += stride)
        for (int from = 0, to = 0; from < width; from = ++to) {
            while (to < width && row[to] >= 128)
                to++;
            if (to == from || (y > 0 && is_run(row - stride, from, to, width)))
                continue;
            int rows = 1;
            while (y + rows < height && is_run(row + rows * stride, from, to, width))
                rows++;
            float left = from - width / 2.0f, right = to - width / 2.0f, top = height / 2.0f - y;
            shape_polygon(builder, POINTS(XYZ(left, top - rows, 1), XYZ(right, top - rows, 1),
                                          XYZ(right, top, 1), XYZ(left, top, 1)));
        }
}

void shape_text(Builder *builder, const char *text, vec3s centre, vec3s right, vec3s up,
                float size) {
    cairo_surface_t *surface = rasterise(text);
    float step = size / TYPE_PIXELS;
    Builder face = *builder;
    for (int side = -1; side <= 1; side += 2) {
        mat4s own = {.col = {glms_vec4(glms_vec3_scale(right, side * step), 0),
                             glms_vec4(glms_vec3_scale(up, step), 0),
                             glms_vec4(glms_vec3_scale(glms_vec3_cross(right, up), side * step), 0),
                             glms_vec4(centre, 1)}};
        face.placement = placement_within(builder->placement, own);
        add_face(&face, surface);
    }
    cairo_surface_destroy(surface);
}
