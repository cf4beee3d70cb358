// The module's entry: any kind of figure, as SVG and PDF.
#include "analysis/figures/drawing.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>

// By default, the text width of a letter page.
static double width_of(const Figure *figure) {
    return figure->width > 0 ? figure->width : 468;
}

// Draws on the surface and ends it. Gives the figure's height.
static double draw_on(cairo_surface_t *surface, const Figure *figure, cairo_status_t *status) {
    cairo_t *cairo = cairo_create(surface);
    double width = width_of(figure);
    figure_set_width(cairo, &width);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_set_font_options(cairo, options);
    cairo_font_options_destroy(options);
    set_colour(cairo, PAPER, 1);
    cairo_paint(cairo);
    double top = MARGIN;
    if (figure->simulated)
        top += label_draw(cairo, (Label){"Simulated participants", figure_width(cairo) - MARGIN, 2,
                                         .across = 1, .colour = MUTED})
                   .height;
    cairo_translate(cairo, 0, top);
    double height = figure->points   ? draw_points(cairo, figure->points)
                    : figure->chart  ? draw_chart(cairo, figure->chart)
                    : figure->forest ? draw_forest(cairo, figure->forest)
                    : figure->gauges ? draw_gauges(cairo, figure->gauges)
                    : figure->bars   ? draw_bars(cairo, figure->bars)
                                     : draw_paths(cairo, figure->paths);
    cairo_surface_finish(surface);
    if (!*status)
        *status = cairo_status(cairo) ? cairo_status(cairo) : cairo_surface_status(surface);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    return top + height + MARGIN;
}

static cairo_status_t append_bytes(void *text, const unsigned char *bytes, unsigned size) {
    g_string_append_len(text, (const char *)bytes, size);
    return CAIRO_STATUS_SUCCESS;
}

const char *figure_draw(const Figure *figure, GString *svg, GString *pdf) {
    cairo_status_t status = CAIRO_STATUS_SUCCESS;
    // The height depends on how labels wrap, so a first drawing only measures it.
    int height = (int)draw_on(cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1), figure, &status);
    draw_on(cairo_svg_surface_create_for_stream(append_bytes, svg, width_of(figure), height),
            figure, &status);
    draw_on(cairo_pdf_surface_create_for_stream(append_bytes, pdf, width_of(figure), height),
            figure, &status);
    return status ? cairo_status_to_string(status) : NULL;
}
