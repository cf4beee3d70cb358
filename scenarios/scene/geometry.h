// Geometry that gives the same bits on every machine. The C library's sine and cglm's matrix
// products do not, so whatever shapes a scene goes through here. Angles are in turns: 0.25 is a
// right angle.
#pragma once

#include "base/random.h"

#include <cglm/struct.h>

#define XY(x, y) ((vec2s){{(x), (y)}})
#define XYZ(x, y, z) ((vec3s){{(x), (y), (z)}})
#define X_AXIS XYZ(1, 0, 0)
#define Y_AXIS XYZ(0, 1, 0)
#define Z_AXIS XYZ(0, 0, 1)
#define ORIGIN XYZ(0, 0, 0)

typedef struct {
    vec3s low, high;
} Box;

Box box_empty(void);
Box box_include(Box box, vec3s point);
Box box_union(Box first, Box second);
Box box_placed(Box box, mat4s placement); // the box around its eight placed corners
vec3s box_centre(Box box);
vec3s box_size(Box box);
vec3s box_corner(Box box, int corner); // 0 to 7
float box_radius(Box box);             // from its centre to a corner
// The distance along a ray at which it enters the box, 0 from inside, or INFINITY.
float box_hit(Box box, vec3s origin, vec3s direction);

// The cosine and the sine, exact at right angles.
vec2s circle_point(double turns);

// Scales, turns anticlockwise about a unit axis, and moves the origin to `position`.
mat4s placement_at(vec3s position, vec3s axis, double turns, float scale);
// The same with a uniformly random orientation.
mat4s placement_tumbled(vec3s position, float scale, Random *random);
// Takes +Y to `direction`, without scaling.
mat4s placement_along(vec3s position, vec3s direction);
mat4s placement_within(mat4s outer, mat4s inner);
bool placement_mirrors(mat4s placement);

vec3s place_point(mat4s placement, vec3s point);
vec3s place_normal(mat4s placement, vec3s normal); // of unit length, or zero

// Of unit length however short the vector is; zero stays zero.
vec3s direction_of(vec3s vector);
vec3s random_point(Random *random, Box box);
