#include "shaders/occlusion/dynamic_transparency/windows.h"

static void add_window(Layers *layers, PixelRect area) {
    for (int i = 0; i < layers->window_count; i++)
        if (rects_overlap(area, layers->windows[i])) {
            area = rect_union(area, layers->windows[i]);
            layers->windows[i] = layers->windows[--layers->window_count];
            i = -1;
        }
    layers->windows[layers->window_count++] = area;
}

void windows_plan(Layers *layers, const Atlas *atlas) {
    layers->window_count = 0;
    for (int i = 0; i < atlas->reveal_count; i++)
        if (!rect_empty(atlas->reveals[i].masked))
            add_window(layers, atlas->reveals[i].masked);
}

static void set_window_depth(const Layers *layers, Atlas *atlas, float depth) {
    glDepthRange(0, depth);
    atlas_begin(atlas, SHADER_CLEAR, (Pass){.depth_test = GL_ALWAYS, .writes_depth = true});
    for (int i = 0; i < layers->window_count; i++)
        quads_add(&atlas->quads, layers->windows[i], glms_vec4_zero(), glms_vec4_zero());
    quads_flush(&atlas->quads);
    glDepthRange(0, 1);
}

void windows_draw_surroundings(const Layers *layers, Atlas *atlas) {
    SceneRenderer *stage = atlas->stage;
    bool begun = false;
    for (int i = 0; i < stage->view.visible_count; i++) {
        int id = stage->view.visible[i].id;
        const Footprint *footprint = &stage->view.footprints[id];
        if (!layers->confined[id] || footprint->occluded || footprint->needless)
            continue;
        if (!begun) {
            set_window_depth(layers, atlas, 0);
            draw_batch_begin(&stage->batch, VARIANT_SHADED, PASS_OPAQUE);
        }
        begun = true;
        draw_batch_add(&stage->batch, id);
    }
    draw_batch_flush(&stage->batch);
    if (begun)
        set_window_depth(layers, atlas, 1);
}
