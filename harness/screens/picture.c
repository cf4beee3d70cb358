#include "harness/screens/canvas.h"

struct Picture {
    cairo_surface_t *original;
    cairo_surface_t *scaled; // as last drawn: scaling well is too slow to repeat while scrolling
};

Picture *picture_new(const Image *image) {
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, image->width, image->height);
    uint32_t *target = (uint32_t *)cairo_image_surface_get_data(surface);
    if (!target)
        g_error("no memory for a picture of %d x %d pixels", image->width, image->height);
    // Over white, since the dark lines of a transparent figure would vanish on our background.
    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        const uint8_t *source = image->pixels + 4 * i;
        uint32_t colour = 255;
        for (int channel = 0; channel < 3; channel++)
            colour = colour << 8 | (255 - (255 - source[channel]) * source[3] / 255);
        target[i] = colour;
    }
    cairo_surface_mark_dirty(surface);
    Picture *picture = g_new(Picture, 1);
    *picture = (Picture){surface, cairo_surface_reference(surface)};
    return picture;
}

void picture_free(Picture *picture) {
    if (!picture)
        return;
    cairo_surface_destroy(picture->original);
    cairo_surface_destroy(picture->scaled);
    g_free(picture);
}

Area picture_fit(const Picture *picture, double width, double height) {
    int columns = cairo_image_surface_get_width(picture->original);
    int rows = cairo_image_surface_get_height(picture->original);
    double scale = MIN(1, MIN(width / columns, height / rows));
    return (Area){0, 0, columns * scale, rows * scale};
}

static cairo_surface_t *scale_surface(cairo_surface_t *original, int width, int height) {
    cairo_surface_t *scaled = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *cairo = cairo_create(scaled);
    cairo_scale(cairo, (double)width / cairo_image_surface_get_width(original),
                (double)height / cairo_image_surface_get_height(original));
    cairo_set_source_surface(cairo, original, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cairo), CAIRO_EXTEND_PAD);
    cairo_paint(cairo);
    cairo_destroy(cairo);
    return scaled;
}

void picture_draw(Picture *picture, const Canvas *canvas, Area area) {
    if (!canvas_shows(canvas, area))
        return;
    Rectangle box = canvas_pixels(canvas, area);
    if (box.width != cairo_image_surface_get_width(picture->scaled) ||
        box.height != cairo_image_surface_get_height(picture->scaled)) {
        cairo_surface_destroy(picture->scaled);
        picture->scaled = scale_surface(picture->original, box.width, box.height);
    }
    cairo_set_source_surface(canvas->cairo, picture->scaled, box.x, box.y);
    cairo_rectangle(canvas->cairo, box.x, box.y, box.width, box.height);
    cairo_fill(canvas->cairo);
}
