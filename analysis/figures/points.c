// A row for each condition: every participant's value, and the mean with its interval.
#include "analysis/figures/drawing.h"

#include <math.h>

enum {
    MEAN_HEIGHT = 22, // of a row, below its dots
    MOST_JOINED = 60, // with more participants, their lines would hide the points
    MOST_SWARMED = 200,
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
    axis->step = tick_step((high - low) / CLAMP((axis->right - axis->left) / 45, 3, 7));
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

// A row on the page.
typedef struct {
    double top, height, radius;
    double *heights; // of its dots
} Swarm;

static bool is_free(const Axis *axis, const PointRow *row, const Swarm *swarm, int dot) {
    for (int i = 0; i < dot; i++)
        if (hypot(place(axis, row->values[i]) - place(axis, row->values[dot]),
                  swarm->heights[i] - swarm->heights[dot]) < 2 * swarm->radius + 0.3)
            return false;
    return true;
}

// A bee swarm: each dot takes the free place nearest the middle, so that equal values can be
// counted. A crowd is only scattered, by steps of the golden ratio.
static Swarm lay_swarm(const Axis *axis, const PointRow *row, double top) {
    Swarm swarm = {top, 0, row->count > 24 ? 1.3 : 2.2, g_new0(double, row->count + 1)};
    double least = -3, most = 3;
    for (int i = 0; i < row->count; i++) {
        if (row->count > MOST_SWARMED)
            swarm.heights[i] = 30 * fmod(i * 0.6180339887, 1);
        for (int step = 1; row->count <= MOST_SWARMED && !is_free(axis, row, &swarm, i); step++)
            swarm.heights[i] = (step % 2 ? step + 1 : -step) * (swarm.radius + 0.2) / 2;
        least = fmin(least, swarm.heights[i]);
        most = fmax(most, swarm.heights[i]);
    }
    for (int i = 0; i < row->count; i++)
        swarm.heights[i] += top + 8 - least;
    swarm.height = 8 + most - least + MEAN_HEIGHT;
    return swarm;
}

static void join_rows(cairo_t *cairo, const Axis *axis, const PointRow *row, const Swarm *swarm) {
    set_colour(cairo, MUTED, 0.25);
    for (int i = 0; row->joined && row->count <= MOST_JOINED && i < row->count; i++)
        stroke_line(cairo, place(axis, row[-1].values[i]), swarm[-1].heights[i],
                    place(axis, row->values[i]), swarm->heights[i], 0.5);
}

static void draw_row(cairo_t *cairo, const Axis *axis, const PointRow *row, const Swarm *swarm) {
    label_draw(cairo, (Label){row->label, axis->left - 8, swarm->top + swarm->height / 2, 1, 0.5,
                              widest_label(cairo)});
    set_colour(cairo, series_colour(row->colour), row->count > MOST_SWARMED ? 0.35 : 0.85);
    for (int i = 0; i < row->count; i++) {
        add_circle(cairo, place(axis, row->values[i]), swarm->heights[i], swarm->radius);
        cairo_fill(cairo);
    }
    double y = swarm->top + swarm->height - 10, x = place(axis, row->mean);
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
            widest,
            label_size(cairo, (Label){figure->rows[i].label, .wrap = widest_label(cairo)}).width);
    Axis axis = {.left = MARGIN + widest + 8, .right = figure_width(cairo) - 2 * MARGIN};
    fit_axis(&axis, figure);
    // A band holds a row's points and its interval together.
    set_colour(cairo, BAND, 1);
    g_autofree Swarm *swarms = g_new0(Swarm, figure->row_count + 1);
    double bottom = 0;
    for (int i = 0; i < figure->row_count; i++) {
        swarms[i] = lay_swarm(&axis, &figure->rows[i], bottom);
        cairo_rectangle(cairo, axis.left, bottom + 2, axis.right - axis.left, swarms[i].height - 4);
        bottom += swarms[i].height;
    }
    cairo_fill(cairo);
    double height = draw_axis(cairo, &axis, figure->axis, bottom + 2);
    for (int i = 1; i < figure->row_count; i++)
        join_rows(cairo, &axis, &figure->rows[i], &swarms[i]);
    for (int i = 0; i < figure->row_count; i++) {
        draw_row(cairo, &axis, &figure->rows[i], &swarms[i]);
        g_free(swarms[i].heights);
    }
    return height;
}
