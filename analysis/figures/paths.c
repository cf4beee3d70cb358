// Floor plans side by side, with the ways that participants took through each.
#include "analysis/figures/drawing.h"

#include <math.h>

enum {
    PLANS_ACROSS = 3,
    PLAN_GAP = 8,
    PLAN_INSET = 5,
    TITLE_HEIGHT = 14,
};

typedef struct {
    Point low, high; // in the world
    Point corner;    // on the page
    double scale;
} PlanTransform;

static void take_in(PlanTransform *view, const GArray *points) {
    for (guint i = 0; i < points->len; i++) {
        Point point = g_array_index(points, Point, i);
        view->low = (Point){fminf(view->low.x, point.x), fminf(view->low.y, point.y)};
        view->high = (Point){fmaxf(view->high.x, point.x), fmaxf(view->high.y, point.y)};
    }
}

static PlanTransform fit_view(const PlanPanel *plan, Point corner, double side) {
    PlanTransform view = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, corner};
    take_in(&view, plan->walls);
    take_in(&view, plan->targets);
    for (guint i = 0; i < plan->tracks->len; i++)
        take_in(&view, g_array_index(plan->tracks, PlanPath, i).points);
    view.scale = side / fmaxf(1e-6f, fmaxf(view.high.x - view.low.x, view.high.y - view.low.y));
    view.corner.x += (side - (view.high.x - view.low.x) * view.scale) / 2;
    view.corner.y += (side - (view.high.y - view.low.y) * view.scale) / 2;
    return view;
}

static Point on_page(const PlanTransform *view, const GArray *points, guint index) {
    Point point = g_array_index(points, Point, index);
    return (Point){view->corner.x + (point.x - view->low.x) * view->scale,
                   view->corner.y + (point.y - view->low.y) * view->scale};
}

// Every other colour is dashed, for print in black and white.
static void stroke_track(cairo_t *cairo, int colour) {
    cairo_save(cairo);
    cairo_set_dash(cairo, (double[]){3, 1.2}, colour % 2 ? 2 : 0, 0);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_width(cairo, 1.1);
    set_colour(cairo, series_colour(colour), 0.8);
    cairo_stroke(cairo);
    cairo_restore(cairo);
}

static void draw_marker(cairo_t *cairo, Point at, bool filled) {
    add_circle(cairo, at.x, at.y, 2.4);
    set_colour(cairo, filled ? INK : PAPER, 1);
    cairo_fill_preserve(cairo);
    set_colour(cairo, filled ? PAPER : INK, 1);
    cairo_set_line_width(cairo, 0.7);
    cairo_stroke(cairo);
}

static double distance_to_segment(Point point, Point start, Point end) {
    double dx = end.x - start.x, dy = end.y - start.y, x = point.x - start.x, y = point.y - start.y;
    double along = fmin(1, fmax(0, (x * dx + y * dy) / fmax(1e-20, dx * dx + dy * dy)));
    return hypot(x - along * dx, y - along * dy);
}

// A track has a point for each frame. This draws only those that show (Douglas and Peucker).
static void trace_track(cairo_t *cairo, const PlanTransform *view, const GArray *points) {
    const double visible = 0.1;
    g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(guint));
    g_array_append_vals(ends, (guint[]){points->len - 1, 0}, points->len > 0 ? 2 : 0);
    for (guint first = 0; ends->len > 0;) {
        guint last = g_array_index(ends, guint, ends->len - 1), furthest = 0;
        Point start = on_page(view, points, first), end = on_page(view, points, last);
        double most = visible;
        for (guint i = first + 1; i < last; i++) {
            double distance = distance_to_segment(on_page(view, points, i), start, end);
            furthest = distance > most ? i : furthest;
            most = fmax(most, distance);
        }
        if (furthest) {
            g_array_append_val(ends, furthest);
            continue;
        }
        cairo_line_to(cairo, end.x, end.y);
        g_array_set_size(ends, ends->len - 1);
        first = last;
    }
}

static void draw_plan(cairo_t *cairo, const PlanPanel *plan, const PlanTransform *view) {
    for (guint i = 0; i < plan->walls->len; i++) {
        Point at = on_page(view, plan->walls, i);
        (i % 2 ? cairo_line_to : cairo_move_to)(cairo, at.x, at.y);
    }
    set_colour(cairo, 0xaab1bb, 1);
    cairo_set_line_width(cairo, 0.6);
    cairo_stroke(cairo);
    for (guint i = 0; i < plan->tracks->len; i++) {
        const PlanPath *track = &g_array_index(plan->tracks, PlanPath, i);
        trace_track(cairo, view, track->points);
        stroke_track(cairo, track->colour);
    }
    for (guint i = 0; i < plan->tracks->len; i++) {
        const GArray *points = g_array_index(plan->tracks, PlanPath, i).points;
        if (points->len > 0)
            draw_marker(cairo, on_page(view, points, 0), false);
    }
    for (guint i = 0; i < plan->targets->len; i++)
        draw_marker(cairo, on_page(view, plan->targets, i), true);
}

double draw_paths(cairo_t *cairo, const PathFigure *figure) {
    double pitch = (figure_width(cairo) - 2.0 * MARGIN + PLAN_GAP) / PLANS_ACROSS, bottom = 0;
    for (int i = 0; i < figure->plan_count; i++) {
        int row = i / PLANS_ACROSS;
        double x = MARGIN + i % PLANS_ACROSS * pitch, y = row * (pitch + TITLE_HEIGHT);
        label_draw(cairo, (Label){figure->plans[i]->title, x, y, .colour = MUTED});
        set_colour(cairo, BAND, 1);
        cairo_rectangle(cairo, x, y + TITLE_HEIGHT, pitch - PLAN_GAP, pitch - PLAN_GAP);
        cairo_fill(cairo);
        Point corner = {x + PLAN_INSET, y + TITLE_HEIGHT + PLAN_INSET};
        PlanTransform view = fit_view(figure->plans[i], corner, pitch - PLAN_GAP - 2 * PLAN_INSET);
        draw_plan(cairo, figure->plans[i], &view);
        bottom = y + pitch + TITLE_HEIGHT;
    }
    Legend legend = {MARGIN, MARGIN, bottom - 2};
    for (int i = 0; i < figure->colour_count; i++) {
        Point symbol =
            legend_add(cairo, &legend, *figure->colours[i] ? figure->colours[i] : "path");
        cairo_move_to(cairo, symbol.x - 8, symbol.y);
        cairo_line_to(cairo, symbol.x + 8, symbol.y);
        stroke_track(cairo, i);
    }
    draw_marker(cairo, legend_add(cairo, &legend, "start"), false);
    draw_marker(cairo, legend_add(cairo, &legend, "wanted object"), true);
    return legend.y + 13;
}
