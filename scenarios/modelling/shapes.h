// Solids, added to a builder in its colour and placement. All but the polygon are closed.
#pragma once

#include "scenarios/modelling/builder.h"

// An array and its length, as two arguments.
#define POINTS(...) (const vec3s[]){__VA_ARGS__}, G_N_ELEMENTS(((const vec3s[]){__VA_ARGS__}))
#define OUTLINE(...) (const vec2s[]){__VA_ARGS__}, G_N_ELEMENTS(((const vec2s[]){__VA_ARGS__}))

// Flat and convex, anticlockwise seen from its front.
void shape_polygon(Builder *builder, const vec3s *corners, int count);
void shape_box(Builder *builder, vec3s centre, vec3s size);
// The radius is cut down to half the shortest side.
void shape_rounded_box(Builder *builder, vec3s centre, vec3s size, float radius);
void shape_ellipsoid(Builder *builder, vec3s centre, vec3s radii);

// Turns a profile of (radius, height) about an axis from `base`. The profile runs up the outside,
// and from the axis back to the axis for a closed solid. Corners over 45 degrees stay sharp.
void shape_lathe(Builder *builder, vec3s base, vec3s axis, const vec2s *profile, int count);
// A cylinder or cone with flat ends.
void shape_rod(Builder *builder, vec3s from, vec3s to, float from_radius, float to_radius);
// The same with round ends.
void shape_limb(Builder *builder, vec3s from, vec3s to, float from_radius, float to_radius);
void shape_torus(Builder *builder, vec3s centre, vec3s axis, float radius, float tube_radius);
