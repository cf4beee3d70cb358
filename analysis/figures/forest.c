// A forest plot: an estimate and its interval in each row. Rows with one axis share a panel.
#include "analysis/figures/drawing.h"

#include <math.h>

enum {
    ROW_HEIGHT = 26
};

typedef struct {
    ChartScale scale;
    double left, right;
} ForestAxis;

static double place(const ForestAxis *axis, double value) {
    return axis->left + (axis->right - axis->left) * share_along(axis->scale, value);
}

static ChartScale fit_scale(const ForestRow *first, const ForestRow *end) {
    ChartScale scale = {INFINITY, -INFINITY, first->logarithmic};
    for (const ForestRow *row = first; row < end; row++) {
        double marks[] = {row->low, row->high, row->null, row->margins[0], row->margins[1]};
        for (size_t i = 0; i < G_N_ELEMENTS(marks) && g_str_equal(row->axis, first->axis); i++) {
            scale.low = fmin(scale.low, scale.logarithmic ? log10(marks[i]) : marks[i]);
            scale.high = fmax(scale.high, scale.logarithmic ? log10(marks[i]) : marks[i]);
        }
    }
    double padding = scale.high > scale.low ? 0.08 * (scale.high - scale.low) : 1;
    return (ChartScale){scale.low - padding, scale.high + padding, scale.logarithmic};
}

static void draw_row(cairo_t *cairo, const ForestAxis *axis, const ForestRow *row, double top) {
    double y = top + ROW_HEIGHT / 2.0, x = place(axis, row->null);
    label_draw(cairo, (Label){row->label, axis->left - 8, y, 1, 0.5, widest_label(cairo)});
    set_colour(cairo, INK, 1);
    stroke_line(cairo, x, top, x, top + ROW_HEIGHT, 0.8);
    cairo_set_dash(cairo, (double[]){2.5, 2}, 2, 0);
    for (int i = 0; i < 2; i++)
        if (!isnan(row->margins[i]))
            stroke_line(cairo, place(axis, row->margins[i]), top + 2, place(axis, row->margins[i]),
                        top + ROW_HEIGHT - 2, 0.8);
    cairo_set_dash(cairo, NULL, 0, 0);
    set_colour(cairo, series_colour(0), 1);
    stroke_line(cairo, place(axis, row->low), y, place(axis, row->high), y, 1.6);
    cairo_rectangle(cairo, place(axis, row->value) - 3, y - 3, 6, 6);
    set_colour(cairo, row->filled ? series_colour(0) : PAPER, 1);
    cairo_fill_preserve(cairo);
    set_colour(cairo, series_colour(0), 1);
    cairo_stroke(cairo);
}

static double draw_panel(cairo_t *cairo, ForestAxis axis, const ForestRow *first,
                         const ForestRow *end, double top) {
    axis.scale = fit_scale(first, end);
    double bottom = top, width = axis.right - axis.left;
    for (const ForestRow *row = first; row < end; row++)
        bottom += g_str_equal(row->axis, first->axis) ? ROW_HEIGHT : 0;
    set_colour(cairo, BAND, 1);
    cairo_rectangle(cairo, axis.left, top, width, bottom - top);
    cairo_fill(cairo);
    g_autoptr(GArray) ticks = ticks_of(axis.scale, MAX(3, (int)(width / 50)));
    for (guint i = 0; i < ticks->len; i++) {
        const Tick *tick = &g_array_index(ticks, Tick, i);
        double x = axis.left + tick->share * width;
        set_colour(cairo, RULE, 1);
        stroke_line(cairo, x, top, x, bottom + 3, 0.6);
        label_draw(cairo, (Label){tick->text, x, bottom + 3, .across = 0.5, .colour = MUTED});
    }
    for (const ForestRow *row = first; row < end; row++)
        if (g_str_equal(row->axis, first->axis)) {
            draw_row(cairo, &axis, row, top);
            top += ROW_HEIGHT;
        }
    Label name = {first->axis, axis.left + width / 2, bottom + 15, .across = 0.5, .wrap = width};
    return name.y + label_draw(cairo, name).height + 8;
}

double draw_forest(cairo_t *cairo, const ForestFigure *figure) {
    const ForestRow *end = figure->rows + figure->row_count;
    double widest = 0, top = 0;
    for (const ForestRow *row = figure->rows; row < end; row++)
        widest =
            fmax(widest, label_size(cairo, (Label){row->label, .wrap = widest_label(cairo)}).width);
    ForestAxis axis = {.left = MARGIN + widest + 8, .right = figure_width(cairo) - 2 * MARGIN};
    for (const ForestRow *row = figure->rows; row < end; row++) {
        const ForestRow *first = figure->rows;
        while (!g_str_equal(first->axis, row->axis))
            first++;
        if (first == row)
            top = draw_panel(cairo, axis, row, end, top);
    }
    return top - 8;
}
