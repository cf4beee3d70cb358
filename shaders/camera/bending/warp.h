// The modified curved ray camera of Cui, Rosen, Popescu and Hoffmann, as a map of space that makes
// its rays straight. warp.c has the derivation. Needs no OpenGL.
#pragma once

#include "shaders/culling/bounds.h"

enum {
    MOST_TURNS = 31
};

#define SHARPEST_TURN 120.0f // degrees

// One turn of the middle ray, in the world. The three planes are the paper's t0, t1 and t2.
typedef struct {
    vec3s corner;  // where the middle plane cuts the straight legs
    vec3s in;      // the unit direction before it
    vec3s side;    // the unit direction, square to that, towards which it turns
    float angle;   // radians, from 0 up
    float reach;   // from the first plane to the corner; 0 for an abrupt turn
    float tilt;    // of the middle plane: 0 is square to `in`, and 1 halves the angle
    float spread;  // 1 / the distance from the corner at which the planes meet; 0 for parallel
    float setback; // scales the next viewpoint's distance from the corner; at 1, volumes are kept
} WorldTurn;

vec3s world_turn_out(const WorldTurn *world_turn);
vec3s world_turn_normal(const WorldTurn *world_turn); // of the middle plane

// A point's `enter` is its height over the first plane, and its `leave` that under the last. Their
// sum is 1 at the corner, and they are equal on the middle plane.
typedef struct {
    vec4s enter, leave;
    vec3s push; // see warp.c
} Wedge;

typedef struct {
    WorldTurn world_turn;
    Wedge world;
    Wedge local;  // in the space that the turns before have left
    float weight; // of the middle control point of the conic arcs
    Wedge back;   // with `back_weight`, the map that undoes the local one
    float back_weight;
    bool abrupt;
} Bend;

typedef struct {
    Bend bends[MOST_TURNS]; // from the viewer on
    int count;
    mat4s beyond; // the whole map, for points past every turn
} Warp;

static inline float plane_at(vec4s plane, vec3s point) {
    return plane.x * point.x + plane.y * point.y + plane.z * point.z + plane.w;
}

static inline vec4s wedge_middle(const Wedge *wedge) {
    return glms_vec4_sub(wedge->enter, wedge->leave);
}

// Past the middle plane, the wedge's map is undone by adding this times the point's height.
vec3s wedge_swing(const Wedge *wedge);

void warp_clear(Warp *warp);
void warp_add(Warp *warp, WorldTurn world_turn);

// To where the first viewpoint must see a point, and back. Both are in world coordinates.
vec3s warp_straighten(const Warp *warp, vec3s point);
vec3s warp_bend(const Warp *warp, vec3s point);
// The viewpoint that sees what lies after a turn, from the one that sees what lies before.
vec3s bend_next_viewpoint(const Bend *bend, vec3s viewpoint);

// How far along `push` a point with these heights is moved.
float bend_shift(const Bend *bend, float enter, float leave);
// Holds every straightened point of the bounds.
Bounds warp_bounds(const Warp *warp, const Bounds *bounds);

// Within some bounds, a warp is an affine map, then a run of its turns, then another affine map.
typedef struct {
    mat4s before, after;
    int first, end;
} Stretch;

Stretch warp_stretch(const Warp *warp, const Bounds *bounds);
// As warp_straighten, by the turns from `first` up to `end` alone.
void warp_straighten_by(const Warp *warp, int first, int end, vec4s *points, int count);
// The same. Each point's region gains a bit for each turn that it has passed, or becomes -1 in a
// transition. Points with the same bits make a convex region, where the map is affine.
void warp_locate_by(const Warp *warp, int first, int end, vec4s *points, int *regions, int count);
