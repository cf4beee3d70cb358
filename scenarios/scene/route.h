// A path for the viewer's eye, made of straight legs with rounded corners.
// Distances are measured along it from its start, in world units.
#pragma once

#include "scenarios/scene/scene.h"

// The path leaves the legs for the quadratic Bézier arc whose control points are `point` and the
// two places `reach` from it along the legs. The ends have no reach.
typedef struct {
    vec3s point;
    float reach;
    float enter, leave; // the distances at which the arc starts and ends
} Corner;

typedef struct {
    Corner *corners; // at least two, and no two neighbours in one place
    int corner_count;
    float length;
    float speed;  // of a ride, in world units a second
    float origin; // the distance at which a ride starts
} Route;

// Arcs reach `rounding` along each leg, or half of the leg if that is less. NULL if the points are
// all in one place. A ride takes 20 seconds until `speed` is changed.
Route *route_new(const vec3s *points, int count, float rounding);
void route_free(Route *route);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Route, route_free)

// Beyond the ends, the path runs straight on.
vec3s route_point(const Route *route, float distance);
vec3s route_direction(const Route *route, float distance); // of unit length
// Where a ride is at a time. It waits at the end.
float route_distance_at(const Route *route, double seconds);
double route_duration(const Route *route);
// The distance of the place on the path that is nearest to a point.
float route_nearest(const Route *route, vec3s point);

// The scene takes the route over. With `ride`, the viewer is carried along it.
void scene_set_route(Scene *scene, Route *route, bool ride);
Route *scene_route(const Scene *scene); // or NULL
// The `ride` of a scene whose viewer is carried along its route.
Viewpoint route_ride(const Scene *scene, double seconds);
