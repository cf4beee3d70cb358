// A picture of the scene that lies under a chart, at its place and scale.
#pragma once

#include "harness/view/chart.h"
#include "harness/view/drawing.h"
#include "shaders/renderer.h"

typedef struct ChartBackground ChartBackground;

ChartBackground *chart_background_new(Renderer *renderer, Scene *scene,
                                      const SettingsRegistry *registry, GError **error);
void chart_background_free(ChartBackground *background);
// Renders the scene again only if the chart or the scene has moved.
void chart_background_draw(ChartBackground *background, cairo_t *canvas, const Chart *chart,
                           double time);
