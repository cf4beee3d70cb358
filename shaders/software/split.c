#include "shaders/software/split.h"

enum {
    MOST_MASKS = 32 // an object before more is blended whole
};

// Moves the triangles that a mask reaches to the front of the list, and gives their number.
static int gather_reached(const Mesh *mesh, KeptTriangles sifted, const Octagon *masks,
                          int mask_count, Octagon *whole) {
    int count = 0;
    for (int i = 0; i < sifted.count; i++) {
        int triangle = sifted.triangles[i];
        const uint32_t *corners = &mesh->indices[3 * (size_t)triangle];
        Octagon own = {sifted.places[corners[0]], sifted.places[corners[0]]};
        own = octagon_with(octagon_with(own, sifted.places[corners[1]]), sifted.places[corners[2]]);
        bool reached = false;
        for (int k = 0; k < mask_count; k++)
            reached |= octagons_touch(own, masks[k]);
        if (reached) {
            *whole = octagon_with(octagon_with(*whole, own.low), own.high);
            sifted.triangles[i] = sifted.triangles[count];
            sifted.triangles[count++] = triangle;
        }
    }
    return count;
}

// Likewise those on the mesh's hull.
static int gather_outer(const MeshFacts *facts, int *triangles, int count) {
    int outer = 0;
    for (int i = 0; i < count; i++) {
        int triangle = triangles[i];
        if (facts->outer[triangle / RUN_TRIANGLES]) {
            triangles[i] = triangles[outer];
            triangles[outer++] = triangle;
        }
    }
    return outer;
}

bool split_object(Split *split, SceneRenderer *stage, int object, const Octagon *masks,
                  int mask_count) {
    const Footprint *footprint = &stage->view.footprints[object];
    Octagon bounds = octagon_of(footprint->area), near[MOST_MASKS];
    int near_count = 0;
    for (int i = 0; i < mask_count; i++) {
        if (!octagons_overlap(masks[i], bounds))
            continue;
        if (near_count == MOST_MASKS)
            return false;
        near[near_count++] = octagon_grown(masks[i], 0.5f); // for rounding
    }
    KeptTriangles sifted;
    if (!footprint->facts || !triangle_culler_run(stage->triangle_culler, object, &sifted))
        return false;
    Octagon whole = octagon_empty();
    int *triangles = sifted.triangles;
    int reached =
        gather_reached(stage->geometry.pieces[object].mesh, sifted, near, near_count, &whole);
    int outer = gather_outer(footprint->facts, triangles, reached);
    int first =
        triangle_culler_store(stage->triangle_culler, object, triangles, sifted.count).first;
    *split = (Split){.frame = stage->frame_number,
                     .outer = {first, outer},
                     .inner = {first + outer, reached - outer},
                     .opaque = {first + reached, sifted.count - reached},
                     .area = octagons_common_area(octagon_grown(whole, 0.5f), bounds)};
    return true;
}
