// A row for each condition: every participant's value, and the mean with its interval.
#include "analysis/figures/drawing.h"

#include <math.h>

enum {
    ROW_HEIGHT = 40,
    WIDEST_LABEL = 140,
    MOST_JOINED = 60, // with more participants, their lines would hide the points
};

typedef struct {
    double low, high, step; // of the values
    double left, right;     // on the page
} Axis;

static void fit_axis(Axis *axis, const PointFigure *figure) {
    double low = figure->proportion ? 0 : INFINITY, high = figure->proportion ? 1 : -INFINITY;
    for (const PointRow *row = figure->rows; row < figure->rows + figure->row_count; row++)
        for (int i = -1; i < row->count; i++) {
            low = fmin(low, i < 0 ? row->low : row->values[i]);
            high = fmax(high, i < 0 ? row->high : row->values[i]);
        }
    if (high - low <= 1e-9 * fabs(high)) {
        low = fmin(0, low);
        high = fmax(high, low + 1);
    }
    if (low > 0 && low < high / 3)
        low = 0;
    axis->step = tick_step((high - low) / 7);
    double padding = (high - low) * 0.03;
    axis->low = low - padding;
    axis->high = high + padding;
}

static double place(const Axis *axis, double value) {
    return axis->left + (axis->right - axis->left) * (value - axis->low) / (axis->high - axis->low);
}

static double draw_axis(cairo_t *cairo, const Axis *axis, const char *name, double bottom) {
    double first = ceil(axis->low / axis->step);
    for (int i = 0; (first + i) * axis->step <= axis->high; i++) {
        double value = (first + i) * axis->step, x = place(axis, value);
        set_colour(cairo, RULE, 1);
        stroke_line(cairo, x, 0, x, bottom + 3, 0.6);
        char text[G_ASCII_DTOSTR_BUF_SIZE];
        format_tick(text, value, axis->step);
        label_draw(cairo, (Label){text, x, bottom + 4, .across = 0.5, .colour = MUTED});
    }
    set_colour(cairo, MUTED, 1);
    stroke_line(cairo, axis->left, bottom, axis->right, bottom, 0.6);
    Label label = {name, (axis->left + axis->right) / 2, bottom + 18, .across = 0.5,
                   .wrap = axis->right - axis->left};
    return label.y + label_draw(cairo, label).height;
}

// Steps of the golden ratio spread equal values evenly, and the same way in every row.
static double point_height(int row, int index, int count) {
    return row * ROW_HEIGHT + 8 + 14 * (count == 1 ? 0.5 : fmod(0.25 + index * 0.6180339887, 1));
}

static void join_rows(cairo_t *cairo, const Axis *axis, const PointRow *row, int index) {
    set_colour(cairo, MUTED, 0.25);
    for (int i = 0; row->joined && row->count <= MOST_JOINED && i < row->count; i++)
        stroke_line(cairo, place(axis, row[-1].values[i]), point_height(index - 1, i, row->count),
                    place(axis, row->values[i]), point_height(index, i, row->count), 0.5);
}

static void draw_row(cairo_t *cairo, const Axis *axis, const PointRow *row, int index) {
    label_draw(cairo, (Label){row->label, axis->left - 8, (index + 0.5) * ROW_HEIGHT, 1, 0.5,
                              WIDEST_LABEL});
    set_colour(cairo, series_colour(row->colour), row->count > MOST_JOINED ? 0.35 : 0.8);
    for (int i = 0; i < row->count; i++) {
        add_circle(cairo, place(axis, row->values[i]), point_height(index, i, row->count), 2.4);
        cairo_fill(cairo);
    }
    double y = index * ROW_HEIGHT + 30, x = place(axis, row->mean);
    set_colour(cairo, INK, 1);
    if (!isnan(row->low)) {
        double low = place(axis, row->low), high = place(axis, row->high);
        stroke_line(cairo, low, y, high, y, 1.3);
        stroke_line(cairo, low, y - 2.5, low, y + 2.5, 1);
        stroke_line(cairo, high, y - 2.5, high, y + 2.5, 1);
    }
    cairo_move_to(cairo, x - 3.5, y);
    cairo_line_to(cairo, x, y - 3.5);
    cairo_line_to(cairo, x + 3.5, y);
    cairo_line_to(cairo, x, y + 3.5);
    cairo_fill(cairo);
}

double draw_points(cairo_t *cairo, const PointFigure *figure) {
    double widest = 0;
    for (int i = 0; i < figure->row_count; i++)
        widest = fmax(
            widest, label_size(cairo, (Label){figure->rows[i].label, .wrap = WIDEST_LABEL}).width);
    Axis axis = {.left = MARGIN + widest + 8, .right = FIGURE_WIDTH - 2 * MARGIN};
    fit_axis(&axis, figure);
    // A band holds a row's points and its interval together.
    set_colour(cairo, BAND, 1);
    for (int i = 0; i < figure->row_count; i++)
        cairo_rectangle(cairo, axis.left, i * ROW_HEIGHT + 2, axis.right - axis.left,
                        ROW_HEIGHT - 4);
    cairo_fill(cairo);
    double height = draw_axis(cairo, &axis, figure->axis, figure->row_count * ROW_HEIGHT + 2);
    for (int i = 1; i < figure->row_count; i++)
        join_rows(cairo, &axis, &figure->rows[i], i);
    for (int i = 0; i < figure->row_count; i++)
        draw_row(cairo, &axis, &figure->rows[i], i);
    return height;
}
