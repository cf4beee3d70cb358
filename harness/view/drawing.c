#include "harness/view/drawing.h"

#include <pango/pangocairo.h>

cairo_t *drawing_new(int width, int height, double grey) {
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    cairo_t *canvas = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_set_source_rgb(canvas, grey, grey, grey);
    cairo_paint(canvas);
    return canvas;
}

void drawing_add_image(cairo_t *canvas, const Image *image, double x, double y, double scale) {
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, image->width, image->height);
    uint32_t *pixels = (uint32_t *)cairo_image_surface_get_data(surface);
    for (size_t i = 0; i < (size_t)image->width * (size_t)image->height; i++) {
        const uint8_t *pixel = image->pixels + 4 * i;
        pixels[i] = (uint32_t)(pixel[0] << 16 | pixel[1] << 8 | pixel[2]);
    }
    cairo_surface_mark_dirty(surface);
    cairo_save(canvas);
    cairo_translate(canvas, x, y);
    cairo_scale(canvas, scale, scale);
    cairo_set_source_surface(canvas, surface, 0, 0);
    cairo_paint(canvas);
    cairo_restore(canvas);
    cairo_surface_destroy(surface);
}

void drawing_add_text(cairo_t *canvas, const char *text, cairo_rectangle_t box, double size) {
    g_autoptr(PangoFontDescription) font = pango_font_description_from_string("Inter, sans-serif");
    pango_font_description_set_absolute_size(font, size * PANGO_SCALE);
    g_autoptr(PangoLayout) layout = pango_cairo_create_layout(canvas);
    pango_layout_set_font_description(layout, font);
    pango_layout_set_width(layout, (int)box.width * PANGO_SCALE);
    pango_layout_set_height(layout, (int)box.height * PANGO_SCALE);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_alignment(layout, PANGO_ALIGN_CENTER);
    pango_layout_set_text(layout, text, -1);
    int height = 0;
    pango_layout_get_pixel_size(layout, NULL, &height);
    cairo_move_to(canvas, box.x, box.y + (box.height - height) / 2);
    pango_cairo_show_layout(canvas, layout);
    cairo_new_path(canvas);
}

Image *drawing_to_image(cairo_t *canvas) {
    cairo_surface_t *surface = cairo_get_target(canvas);
    cairo_surface_flush(surface);
    Image *image =
        image_new(cairo_image_surface_get_width(surface), cairo_image_surface_get_height(surface));
    const uint32_t *pixels = (const uint32_t *)cairo_image_surface_get_data(surface);
    for (size_t i = 0; i < (size_t)image->width * (size_t)image->height; i++)
        for (int channel = 0; channel < 4; channel++)
            image->pixels[4 * i + (size_t)channel] =
                channel < 3 ? (uint8_t)(pixels[i] >> (16 - 8 * channel)) : 255;
    return image;
}
