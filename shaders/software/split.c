#include "shaders/software/split.h"

#include "shaders/software/triangle_culling.h"

enum {
    MOST_MASKS = 32 // an object before more is blended whole
};

// Moves the triangles that a mask reaches to the front of the list, and gives their number.
static int gather_reached(const Mesh *mesh, KeptTriangles kept, const Octagon *masks,
                          int mask_count, Octagon *whole) {
    int count = 0;
    for (int i = 0; i < kept.count; i++) {
        int triangle = kept.triangles[i];
        const uint32_t *corners = &mesh->indices[3 * (size_t)triangle];
        Octagon own = {kept.places[corners[0]], kept.places[corners[0]]};
        own = octagon_with(octagon_with(own, kept.places[corners[1]]), kept.places[corners[2]]);
        bool reached = false;
        for (int k = 0; k < mask_count; k++)
            reached |= octagons_touch(own, masks[k]);
        if (reached) {
            *whole = octagon_with(octagon_with(*whole, own.low), own.high);
            kept.triangles[i] = kept.triangles[count];
            kept.triangles[count++] = triangle;
        }
    }
    return count;
}

// Likewise those on the mesh's hull.
static int gather_outer(const MeshInfo *info, int *triangles, int count) {
    int outer = 0;
    for (int i = 0; i < count; i++) {
        int triangle = triangles[i];
        if (info->outer[triangle / RUN_TRIANGLES]) {
            triangles[i] = triangles[outer];
            triangles[outer++] = triangle;
        }
    }
    return outer;
}

bool split_object(Split *split, RenderContext *context, int object, const Octagon *masks,
                  int mask_count) {
    const Footprint *footprint = &context->view.footprints[object];
    Octagon bounds = octagon_of(footprint->area), near[MOST_MASKS];
    int near_count = 0;
    for (int i = 0; i < mask_count; i++) {
        if (!octagons_overlap(masks[i], bounds))
            continue;
        if (near_count == MOST_MASKS)
            return false;
        near[near_count++] = octagon_grown(masks[i], 0.5f); // for rounding
    }
    KeptTriangles kept;
    if (!footprint->info || !triangle_culler_run(context->triangle_culler, object, &kept))
        return false;
    Octagon whole = octagon_empty();
    int *triangles = kept.triangles;
    int reached =
        gather_reached(context->geometry->pieces[object].mesh, kept, near, near_count, &whole);
    int outer = gather_outer(footprint->info, triangles, reached);
    int first =
        triangle_culler_store(context->triangle_culler, object, triangles, kept.count).first;
    *split = (Split){.frame = context->frame_number,
                     .outer = {first, outer},
                     .inner = {first + outer, reached - outer},
                     .opaque = {first + reached, kept.count - reached},
                     .area = octagons_common_area(octagon_grown(whole, 0.5f), bounds)};
    return true;
}
