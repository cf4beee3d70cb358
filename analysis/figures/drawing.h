// What the figures share: colours, text and legends. Lengths are in points.
#pragma once

#include "analysis/figures/figures.h"

#include <cairo.h>

enum {
    MARGIN = 6,
    INK = 0x1c2430,
    MUTED = 0x5a6472,
    RULE = 0xd8dde3,
    BAND = 0xf4f6f8,
    PAPER = 0xffffff,
};

void figure_set_width(cairo_t *cairo, double *width); // which must outlive the context
double figure_width(cairo_t *cairo);
double widest_label(cairo_t *cairo); // of a row

// Okabe and Ito's colours, which stay distinct with every common form of colour blindness.
unsigned series_colour(int index);
unsigned mix_colours(unsigned from, unsigned to, double share);
void set_colour(cairo_t *cairo, unsigned colour, double opacity);
void stroke_line(cairo_t *cairo, double x1, double y1, double x2, double y2, double width);
void add_circle(cairo_t *cairo, double x, double y, double radius);

// The next round number from `rough` up.
double tick_step(double rough);
// Every tick has the decimals of the step.
void format_tick(char text[G_ASCII_DTOSTR_BUF_SIZE], double value, double step);

typedef struct {
    double low, high; // positions: values, or their logarithms to base 10
    bool logarithmic;
} ChartScale;

double share_along(ChartScale scale, double value);

typedef struct {
    double share;
    char text[G_ASCII_DTOSTR_BUF_SIZE];
} Tick;

// About `most` of them, or fewer.
GArray *ticks_of(ChartScale scale, int most);

typedef struct {
    double width, height;
} TextSize;

typedef struct {
    const char *text;
    double x, y;
    double across, down; // which part of the text lies at x, y: 0 its start, 1 its end
    double wrap;         // 0 for one line
    unsigned colour;
} Label;

TextSize label_size(cairo_t *cairo, Label label);
TextSize label_draw(cairo_t *cairo, Label label);

typedef struct {
    double left, x, y;
} Legend;

// Adds an entry, on a new line if need be, and gives the middle of the space for its symbol.
Point legend_add(cairo_t *cairo, Legend *legend, const char *text);

// The kinds of figure. Each draws from the top and gives its height.
double draw_points(cairo_t *cairo, const PointFigure *figure);
double draw_bars(cairo_t *cairo, const BarFigure *figure);
double draw_paths(cairo_t *cairo, const PathFigure *figure);
double draw_chart(cairo_t *cairo, const ChartFigure *figure);
double draw_gauges(cairo_t *cairo, const GaugeFigure *figure);
double draw_forest(cairo_t *cairo, const ForestFigure *figure);
