// A flat view of the world in a rectangle of the window.
#pragma once

#include "harness/view/drawing.h"
#include "shaders/gl/overlay.h"
#include "shaders/renderer.h"

typedef struct {
    Rectangle area;
    vec3s centre, right, up; // in the world
    float scale;             // pixels for each world unit
} Chart;

// Seen from the side that `normal` is on, or from above if that is the other side. `ahead` points
// up the chart, unless the world's own up is there to do so.
void chart_face(Chart *chart, vec3s normal, vec3s ahead);
// Moves and scales it to hold the points, in the plane of the first.
void chart_fit(Chart *chart, const vec3s *points, int count);
vec3s chart_normal(const Chart *chart);

vec2s chart_pixel(const Chart *chart, vec3s point);
vec3s chart_point(const Chart *chart, vec2s pixel);

// A picture of the scene that lies under a chart, at its place and scale.
typedef struct ChartBackground ChartBackground;

ChartBackground *chart_background_new(Renderer *renderer, Scene *scene,
                                      const SettingsRegistry *registry, GError **error);
void chart_background_free(ChartBackground *background);
// Renders the scene again only if the chart or the scene has moved.
void chart_background_draw(ChartBackground *background, cairo_t *canvas, const Chart *chart,
                           double time);
