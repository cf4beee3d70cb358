// The land of a height map, centred on the Y axis, with north along -Z.
#pragma once

#include "scenarios/canyon/height_map.h"
#include "scenarios/scene/route.h"

typedef struct {
    const HeightMap *map;
    float cell;  // world units from pixel to pixel
    float scale; // world units of height for each level
} Terrain;

float terrain_height(const Terrain *terrain, float x, float z);
// With a vertex for every pixel, unless about `triangles` are asked for.
void terrain_add(Scene *scene, const Terrain *terrain, int triangles);
// A low way from the south edge to the north, at least `clearance` above the ground.
Route *terrain_route(const Terrain *terrain, float clearance);
