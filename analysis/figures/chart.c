// Small panels of lines and dots on shared axes: tracks, curves, and directions on a circle.
#include "analysis/figures/drawing.h"

#include <math.h>

enum {
    MOST_COLUMNS = 4,
    GAP = 10,
    LINE = 14, // of text
};

typedef struct {
    double left, top, width, height;
    ChartScale x, y;
    bool circular;
} ChartBox;

static ChartScale fit_scale(const ChartFigure *figure, bool vertical) {
    bool proportion = vertical && figure->proportion;
    ChartScale scale = {proportion ? 0 : INFINITY, proportion ? 1 : -INFINITY,
                        vertical ? figure->log_y : figure->log_x};
    for (const ChartSeries *series = figure->series; series < figure->series + figure->series_count;
         series++)
        for (int i = 0; i < series->count; i++) {
            double value = vertical ? series->points[i].y : series->points[i].x;
            scale.low = fmin(scale.low, scale.logarithmic ? log10(value) : value);
            scale.high = fmax(scale.high, scale.logarithmic ? log10(value) : value);
        }
    if (!isfinite(scale.high - scale.low))
        scale.low = scale.high = 0;
    double range = scale.high - scale.low;
    double padding = range > 1e-9 * fabs(scale.high) ? 0.05 * range
                     : scale.high != 0               ? fabs(scale.high) / 2
                                                     : 1;
    return (ChartScale){scale.low - padding, scale.high + padding, scale.logarithmic};
}

static ChartPoint on_page(const ChartBox *box, ChartPoint point) {
    if (!box->circular)
        return (ChartPoint){box->left + box->width * share_along(box->x, point.x),
                            box->top + box->height * (1 - share_along(box->y, point.y))};
    double radius = point.y * (box->height / 2 - LINE), angle = point.x * G_PI / 180;
    return (ChartPoint){box->left + box->width / 2 + radius * sin(angle),
                        box->top + box->height / 2 - radius * cos(angle)};
}

static void draw_dial(cairo_t *cairo, const ChartBox *box) {
    ChartPoint middle = on_page(box, (ChartPoint){0, 0});
    set_colour(cairo, BAND, 1);
    add_circle(cairo, middle.x, middle.y, box->height / 2 - LINE);
    cairo_fill(cairo);
    const char *const names[] = {"0°", "90°", "180°", "−90°"};
    for (int i = 0; i < 4; i++) {
        ChartPoint rim = on_page(box, (ChartPoint){90.0 * i, 1});
        set_colour(cairo, RULE, 1);
        stroke_line(cairo, middle.x, middle.y, rim.x, rim.y, 0.6);
        double across = (double[]){0.5, -0.1, 0.5, 1.1}[i], down = (double[]){1, 0.5, 0, 0.5}[i];
        label_draw(cairo, (Label){names[i], rim.x, rim.y, across, down, .colour = MUTED});
    }
}

static void draw_grid(cairo_t *cairo, const ChartBox *box, const GArray *across, const GArray *up,
                      bool first_column, bool last_row) {
    double bottom = box->top + box->height, right = box->left + box->width;
    set_colour(cairo, BAND, 1);
    cairo_rectangle(cairo, box->left, box->top, box->width, box->height);
    cairo_fill(cairo);
    for (guint i = 0; i < across->len; i++) {
        const Tick *tick = &g_array_index(across, Tick, i);
        double x = box->left + tick->share * box->width;
        set_colour(cairo, RULE, 1);
        stroke_line(cairo, x, box->top, x, bottom, 0.6);
        if (last_row)
            label_draw(cairo, (Label){tick->text, x, bottom + 1, .across = 0.5, .colour = MUTED});
    }
    for (guint i = 0; i < up->len; i++) {
        const Tick *tick = &g_array_index(up, Tick, i);
        double y = bottom - tick->share * box->height;
        set_colour(cairo, RULE, 1);
        stroke_line(cairo, box->left, y, right, y, 0.6);
        if (first_column)
            label_draw(cairo, (Label){tick->text, box->left - 3, y, 1, 0.5, .colour = MUTED});
    }
}

static void draw_series(cairo_t *cairo, const ChartBox *box, const ChartSeries *series) {
    bool marks = series->style == SERIES_DOTS || series->style == SERIES_RINGS;
    cairo_set_line_width(cairo, series->style == SERIES_CURVE ? 1.3 : 0.7);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_set_dash(cairo, (double[]){3, 2}, series->style == SERIES_DASHES ? 2 : 0, 0);
    for (int i = 0; i < series->count; i++) {
        ChartPoint at = on_page(box, series->points[i]);
        if (marks)
            add_circle(cairo, at.x, at.y, 1.5);
        else
            cairo_line_to(cairo, at.x, at.y);
    }
    if (marks) {
        set_colour(cairo, series->style == SERIES_RINGS ? PAPER : series_colour(series->colour), 1);
        cairo_fill_preserve(cairo);
    }
    set_colour(cairo, series_colour(series->colour), 1);
    cairo_stroke(cairo);
    cairo_set_dash(cairo, NULL, 0, 0);
}

static double draw_legend(cairo_t *cairo, const ChartFigure *figure, double top) {
    Legend legend = {MARGIN, MARGIN, top + 4};
    for (int i = 0; figure->colour_count > 1 && i < figure->colour_count; i++) {
        Point symbol = legend_add(cairo, &legend, figure->colours[i]);
        set_colour(cairo, series_colour(i), 1);
        stroke_line(cairo, symbol.x - 7, symbol.y, symbol.x + 7, symbol.y, 2);
    }
    return figure->colour_count > 1 ? legend.y + LINE : top;
}

double draw_chart(cairo_t *cairo, const ChartFigure *figure) {
    int count = figure->panel_count;
    int columns = count == 4 ? 2 : MIN(count, figure->circular || count <= 9 ? 3 : MOST_COLUMNS);
    columns = MIN(columns, MAX(1, (int)(figure_width(cairo) / 110)));
    ChartBox box = {
        .x = fit_scale(figure, false), .y = fit_scale(figure, true), .circular = figure->circular};
    g_autoptr(GArray) across = ticks_of(box.x, columns > 2 ? 3 : 10 / columns),
                      up = ticks_of(box.y, 5);
    double widest = 0, top = 0;
    for (guint i = 0; !figure->circular && i < up->len; i++)
        widest =
            fmax(widest, label_size(cairo, (Label){g_array_index(up, Tick, i).text}).width + 4);
    if (!figure->circular)
        top = label_draw(cairo, (Label){figure->y_axis, MARGIN, 0,
                                        .wrap = figure_width(cairo) - 2 * MARGIN})
                  .height +
              4;
    box.width = (figure_width(cairo) - 3 * MARGIN - widest + GAP) / columns - GAP;
    box.height = figure->circular ? 128 : fmin(0.7 * box.width, 170);
    for (int first = 0; first < count; first += columns) {
        int end = MIN(first + columns, count);
        double heading = 0;
        for (int panel = first; panel < end; panel++) {
            double left = MARGIN + widest + (panel - first) * (box.width + GAP);
            Label title = {figure->panels[panel], left + box.width / 2, top, .across = 0.5,
                           .wrap = box.width};
            heading = fmax(heading, *title.text ? label_draw(cairo, title).height + 1 : 0);
        }
        box.top = top + heading;
        for (int panel = first; panel < end; panel++) {
            box.left = MARGIN + widest + (panel - first) * (box.width + GAP);
            if (figure->circular)
                draw_dial(cairo, &box);
            else
                draw_grid(cairo, &box, across, up, panel == first, panel + columns >= count);
            for (int i = 0; i < figure->series_count; i++)
                if (figure->series[i].panel == panel)
                    draw_series(cairo, &box, &figure->series[i]);
        }
        top = box.top + box.height + (end - 1 + columns >= count ? LINE : 6);
    }
    if (!figure->circular)
        top += label_draw(cairo, (Label){figure->x_axis, (figure_width(cairo) + widest) / 2, top,
                                         .across = 0.5, .wrap = figure_width(cairo) - 100})
                   .height;
    return draw_legend(cairo, figure, top);
}
