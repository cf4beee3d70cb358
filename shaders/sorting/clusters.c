#include "shaders/sorting/clusters.h"

#include "shaders/scene_renderer.h"

Loaves loaves_create(const SceneRenderer *stage) {
    int count = stage->scene->object_count;
    Loaves loaves = {stage, g_new(Loaf, count), count};
    for (int id = 0; id < count; id++) {
        const Mesh *mesh = stage->geometry.pieces[id].mesh;
        int parts = mesh == stage->scene->objects[id].mesh ? 1 : halves_count(mesh);
        float length = 2 * stage->geometry.pieces[id].bounds.radius;
        loaves.by_object[id] =
            (Loaf){parts > 1 ? halves_of(mesh) : NULL, g_new0(Slice, parts), parts,
                   parts > 1 && length > halves_long_object(stage->scene)};
    }
    return loaves;
}

void loaves_release(Loaves *loaves) {
    for (int id = 0; id < loaves->count; id++) {
        g_free(loaves->by_object[id].halves);
        g_free(loaves->by_object[id].slices);
    }
    g_free(loaves->by_object);
}

static Bounds placed(const MeshRange *piece, Box box) {
    Bounds bounds = piece->bounds;
    bounds.centre = glms_mat4_mulv3(piece->transform, box_centre(box), 1);
    for (int k = 0; k < 3; k++)
        bounds.half.raw[k] = glms_vec3_norm(glms_vec3(piece->transform.col[k])) *
                             (box.high.raw[k] - box.low.raw[k]) / 2;
    bounds.radius = glms_vec3_norm(bounds.half);
    return bounds;
}

Slice *loaves_slice(const Loaves *loaves, const SortItem *item) {
    const SceneRenderer *stage = loaves->stage;
    const Loaf *loaf = &loaves->by_object[item->object];
    Slice *slice = &loaf->slices[item->slice];
    if (slice->frame == stage->frame_number)
        return slice;
    const MeshRange *piece = &stage->geometry.pieces[item->object];
    *slice = (Slice){stage->frame_number,
                     item->slice ? placed(piece, loaf->halves[item->slice].box) : piece->bounds};
    if (!stage->camera->straighten_bounds(stage->camera_state, &slice->world, &slice->eye))
        return slice;
    float reach = fminf(bounds_reach(&slice->eye, Z_AXIS), slice->eye.radius);
    slice->near = -slice->eye.centre.z - reach;
    slice->far = -slice->eye.centre.z + reach;
    slice->area = view_area(&stage->view, &slice->eye);
    silhouette_find(&slice->silhouette, &slice->eye);
    return slice;
}
