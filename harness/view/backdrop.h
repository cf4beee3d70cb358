// A picture of the scene that lies under a chart, at its place and scale.
#pragma once

#include "harness/canvas.h"
#include "harness/view/chart.h"

typedef struct Backdrop Backdrop;

Backdrop *backdrop_new(Renderer *renderer, Scene *scene, const Catalog *catalog, GError **error);
void backdrop_free(Backdrop *backdrop);
// Renders the scene again only if the chart or the scene has moved.
void backdrop_draw(Backdrop *backdrop, cairo_t *canvas, const Chart *chart, double time);
