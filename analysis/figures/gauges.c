// Stimuli side by side, with the mean gauge at each place, filled with the colour of its error.
#include "analysis/figures/drawing.h"

#include <math.h>
#include <string.h>

enum {
    PANEL_GAP = 8,
    TITLE_HEIGHT = 14,
    SCALE_WIDTH = 140,
    SCALE_STEPS = 70
};

// Light to dark, so that it also reads in black and white.
static unsigned error_colour(double share) {
    static const unsigned stops[] = {0xfff7bc, 0xfec44f, 0xec7014, 0xb3202c, 0x4a0c4e};
    double at = CLAMP(share, 0, 0.9999) * (G_N_ELEMENTS(stops) - 1);
    return mix_colours(stops[(int)at], stops[(int)at + 1], at - floor(at));
}

typedef struct {
    const unsigned char *bytes;
    size_t left;
} PngReader;

static cairo_status_t read_bytes(void *data, unsigned char *bytes, unsigned size) {
    PngReader *reader = data;
    if (size > reader->left)
        return CAIRO_STATUS_READ_ERROR;
    memcpy(bytes, reader->bytes, size);
    reader->bytes += size;
    reader->left -= size;
    return CAIRO_STATUS_SUCCESS;
}

// Within a square at the origin. Gives the size that it takes.
static TextSize draw_picture(cairo_t *cairo, const GaugePanel *panel, double side) {
    PngReader reader = {panel->png, panel->png_size};
    cairo_surface_t *picture = cairo_image_surface_create_from_png_stream(read_bytes, &reader);
    TextSize size = {side, side};
    if (cairo_surface_status(picture) == CAIRO_STATUS_SUCCESS) {
        int width = cairo_image_surface_get_width(picture);
        int height = cairo_image_surface_get_height(picture);
        double scale = side / MAX(width, height);
        size = (TextSize){width * scale, height * scale};
        cairo_save(cairo);
        cairo_scale(cairo, scale, scale);
        cairo_set_source_surface(cairo, picture, 0, 0);
        cairo_paint(cairo);
        cairo_restore(cairo);
    }
    cairo_surface_destroy(picture);
    cairo_rectangle(cairo, 0, 0, size.width, size.height);
    set_colour(cairo, RULE, 1);
    cairo_set_line_width(cairo, 0.6);
    cairo_stroke(cairo);
    return size;
}

static void draw_gauge(cairo_t *cairo, const GaugeSpot *spot, TextSize size, double radius,
                       double largest) {
    double x = spot->x * size.width, y = spot->y * size.height;
    const double *normal = spot->normal;
    cairo_save(cairo);
    cairo_translate(cairo, x, y);
    cairo_rotate(cairo, -atan2(normal[1], normal[0]));
    cairo_scale(cairo, fmax(normal[2], 0.25), 1); // or the colour could not be seen
    add_circle(cairo, 0, 0, radius);
    cairo_restore(cairo);
    set_colour(cairo, error_colour(spot->error / largest), 1);
    cairo_fill_preserve(cairo);
    set_colour(cairo, INK, 1);
    cairo_set_line_width(cairo, radius / 14);
    cairo_stroke(cairo);
    stroke_line(cairo, x, y, x + 1.4 * radius * normal[0], y - 1.4 * radius * normal[1],
                radius / 7);
}

static void draw_scale(cairo_t *cairo, const GaugeFigure *figure, double y) {
    g_autofree char *top = g_strdup_printf("%.0f°", figure->largest);
    g_autofree char *name = g_strconcat(figure->scale, ":  0°", NULL);
    double x = MARGIN + label_draw(cairo, (Label){name, MARGIN, y, .colour = INK}).width + 4;
    for (int i = 0; i < SCALE_STEPS; i++) {
        double done = (double)i / SCALE_STEPS;
        set_colour(cairo, error_colour(done), 1);
        cairo_rectangle(cairo, x + done * SCALE_WIDTH, y + 1.5, (1 - done) * SCALE_WIDTH, 8);
        cairo_fill(cairo);
    }
    label_draw(cairo, (Label){top, x + SCALE_WIDTH + 4, y, .colour = INK});
}

double draw_gauges(cairo_t *cairo, const GaugeFigure *figure) {
    int across = figure->panel_count <= 2 || figure->panel_count == 4 ? 2 : 3;
    // A row for each stimulus, where that fits.
    if (figure->panel_count > 4 && figure->conditions >= 2 && figure->conditions <= 4)
        across = figure->conditions;
    double pitch = (figure_width(cairo) - 2.0 * MARGIN + PANEL_GAP) / across,
           side = pitch - PANEL_GAP;
    double top = 0, bottom = 0;
    for (int i = 0; i < figure->panel_count; i++) {
        const GaugePanel *panel = &figure->panels[i];
        top = i % across ? top : bottom;
        cairo_save(cairo);
        cairo_translate(cairo, MARGIN + i % across * pitch, top);
        double title =
            label_draw(cairo, (Label){panel->title, .wrap = side, .colour = MUTED}).height;
        title = fmax(title + 2, TITLE_HEIGHT);
        cairo_translate(cairo, 0, title);
        TextSize size = draw_picture(cairo, panel, side);
        double radius = side * CLAMP(0.2 / sqrt(panel->spot_count), 0.008, 0.03);
        for (int j = 0; j < panel->spot_count; j++)
            draw_gauge(cairo, &panel->spots[j], size, radius, figure->largest);
        cairo_restore(cairo);
        bottom = fmax(bottom, top + title + size.height + PANEL_GAP);
    }
    draw_scale(cairo, figure, bottom);
    return bottom + 13;
}
