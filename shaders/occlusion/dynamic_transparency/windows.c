#include "shaders/occlusion/dynamic_transparency/windows.h"

static void add_window(Solids *solids, PixelRect area) {
    for (int i = 0; i < solids->window_count; i++)
        if (rects_overlap(area, solids->windows[i])) {
            area = rect_union(area, solids->windows[i]);
            solids->windows[i] = solids->windows[--solids->window_count];
            i = -1;
        }
    solids->windows[solids->window_count++] = area;
}

void windows_plan(Solids *solids, const Atlas *atlas) {
    solids->window_count = 0;
    for (int i = 0; i < atlas->reveal_count; i++)
        if (!rect_empty(atlas->reveals[i].masked))
            add_window(solids, atlas->reveals[i].masked);
}

static void set_window_depth(const Solids *solids, Atlas *atlas, float depth) {
    glDepthRange(0, depth);
    atlas_begin(atlas, SHADER_CLEAR, (Pass){.depth_test = GL_ALWAYS, .writes_depth = true});
    for (int i = 0; i < solids->window_count; i++)
        quads_add(&atlas->quads, solids->windows[i], glms_vec4_zero(), glms_vec4_zero());
    quads_flush(&atlas->quads);
    glDepthRange(0, 1);
}

void windows_draw_surroundings(const Solids *solids, Atlas *atlas) {
    RenderContext *context = atlas->context;
    bool begun = false;
    for (int i = 0; i < context->view.visible_count; i++) {
        int id = context->view.visible[i].id;
        const Footprint *footprint = &context->view.footprints[id];
        if (!solids->confined[id] || footprint->occluded || footprint->needless)
            continue;
        if (!begun) {
            set_window_depth(solids, atlas, 0);
            draw_batch_begin(&context->batch, VARIANT_SHADED, PASS_OPAQUE);
        }
        begun = true;
        draw_batch_add(&context->batch, id);
    }
    draw_batch_flush(&context->batch);
    if (begun)
        set_window_depth(solids, atlas, 1);
}
