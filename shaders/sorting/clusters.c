#include "shaders/sorting/clusters.h"

#include "shaders/context.h"

Clusters clusters_create(const RenderContext *context) {
    int count = context->scene->object_count;
    Clusters clusters = {context, g_new(ObjectClusters, count), count};
    for (int id = 0; id < count; id++) {
        const Mesh *mesh = context->geometry->pieces[id].mesh;
        int parts = mesh == context->scene->objects[id].mesh ? 1 : bvh_node_count(mesh);
        float length = 2 * context->geometry->pieces[id].bounds.radius;
        clusters.by_object[id] =
            (ObjectClusters){parts > 1 ? bvh_nodes(mesh) : NULL, g_new0(Slice, parts), parts,
                             parts > 1 && length > bvh_long_object(context->scene)};
    }
    return clusters;
}

void clusters_release(Clusters *clusters) {
    for (int id = 0; id < clusters->count; id++) {
        g_free(clusters->by_object[id].nodes);
        g_free(clusters->by_object[id].slices);
    }
    g_free(clusters->by_object);
}

Slice *clusters_slice(const Clusters *clusters, const SortItem *item) {
    const RenderContext *context = clusters->context;
    const ObjectClusters *own = &clusters->by_object[item->object];
    Slice *slice = &own->slices[item->slice];
    if (slice->frame == context->frame_number)
        return slice;
    const MeshRange *piece = &context->geometry->pieces[item->object];
    *slice = (Slice){context->frame_number, item->slice ? bounds_of_box(own->nodes[item->slice].box,
                                                                        piece->transform, INFINITY)
                                                        : piece->bounds};
    slice->eye = eye_bounds(&context->eye, &slice->world);
    float reach = fminf(bounds_reach(&slice->eye, Z_AXIS), slice->eye.radius);
    slice->near = -slice->eye.centre.z - reach;
    slice->far = -slice->eye.centre.z + reach;
    slice->area = view_area(&context->view, &slice->eye);
    silhouette_find(&slice->silhouette, &slice->eye);
    return slice;
}
