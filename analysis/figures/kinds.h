// The kinds of figure.
#pragma once

#include "analysis/figures/drawing.h"

// Each draws from the top and gives its height.
double draw_points(cairo_t *cairo, const PointFigure *figure);
double draw_bars(cairo_t *cairo, const BarFigure *figure);
double draw_paths(cairo_t *cairo, const PathFigure *figure);
