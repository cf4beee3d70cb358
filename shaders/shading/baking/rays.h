// Single rays against meshes or spheres, with Embree 3 or 4. Any thread may cast.
#pragma once

#include "scenarios/scene/scene.h"

typedef struct Rays Rays;

// Of the objects that are `wanted`, as they stand now.
Rays *rays_for_meshes(const Scene *scene, const bool *wanted, GError **error);
Rays *rays_for_spheres(const vec4s *spheres, int count, GError **error);
void rays_free(Rays *rays);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rays, rays_free)

typedef struct {
    vec3s origin, direction;
    float near;
} Ray;

typedef struct {
    int object, primitive; // a triangle or a sphere
    float distance;
    vec2s weights; // of a triangle's second and third corners
    vec3s normal;  // of the geometry, outwards, and of any length
} RayHit;

bool rays_cast(const Rays *rays, Ray ray, RayHit *hit);
bool rays_blocked(const Rays *rays, Ray ray);
