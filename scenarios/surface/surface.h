// The first surface along lines of sight, of meshes, particles and volumes alike. It is worked out
// without the renderer, so it is the same under every shading, technique and window.
#pragma once

#include "scenarios/scene/scene.h"

// A view as a square: that of the picture's shorter side, about its middle. Places in it are
// shares of its side, from the top left.
typedef struct {
    vec3s eye, right, up, forward;
    float slope;      // of the rays at the square's edge
    float half_width; // for parallel rays, which then replace those; else 0
} SightLines;

// With `parallel`, the square is as wide as a pinhole's is at the scene's centre.
SightLines sight_lines(const Scene *scene, Viewpoint viewpoint, bool parallel);
vec2s sight_place(const SightLines *lines, vec3s point); // NaN behind the eye
// The side of the square, in world units, at a point's depth.
float sight_side_at(const SightLines *lines, vec3s point);
// Columns: to the right, upwards, and back along the point's line of sight.
mat3s sight_axes(const SightLines *lines, vec3s point);

typedef struct {
    float distance; // along the line of sight; INFINITY where it meets nothing
    vec3s point;
    vec3s normal; // as it is shaded, on the viewer's side; zero in a volume's haze
    int object;   // or -1
    int particle; // or -1
} SurfacePoint;

SurfacePoint surface_at(const Scene *scene, const SightLines *lines, vec2s place);

// The same for a grid over the whole square.
typedef struct {
    int side;
    SurfacePoint points[]; // row by row from the top
} SurfaceMap;

SurfaceMap *surface_map_new(const Scene *scene, const SightLines *lines, int side); // g_free it
vec2s surface_map_place(const SurfaceMap *map, int cell);
int surface_map_cell(const SurfaceMap *map, vec2s place); // -1 outside the square
// Whether the cells within `reach` all show the surface that this one does, with no edge between.
bool surface_map_unbroken(const SurfaceMap *map, const SightLines *lines, int cell, int reach);
// How wide that surface is there in its narrowest direction, as a share of the square's side.
float surface_map_width(const SurfaceMap *map, const SightLines *lines, int cell);
// Whether it is something to ask about: no floor or outer wall, and no haze.
bool surface_is_subject(const Scene *scene, const SurfacePoint *point);
