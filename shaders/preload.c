#include "shaders/preload.h"

#include "scenarios/image/raster.h"
#include "shaders/panes.h"

typedef bool RasterVisit(const Scene *scene, const Frame *place, GError **error);

static bool visit_rasters(const Scene *scene, const Frame *frame, RasterVisit *visit,
                          GError **error) {
    if (scene_raster(scene))
        return visit(scene, frame, error);
    Panes *panes = panes_new(scene);
    bool working = true;
    for (const PaneView *view = panes->views; working && view < panes->views + panes->count;
         view++) {
        PanePlace place = panes_place(panes, view, frame);
        working =
            !view->pane->scene || visit_rasters(view->pane->scene, &place.frame, visit, error);
    }
    panes_free(panes);
    return working;
}

static bool check_fit(const Scene *scene, const Frame *place, GError **error) {
    const Raster *raster = scene_raster(scene);
    return raster_place(raster, place->width, place->height).fits ||
           fail_input(error, IN_FILE(raster->path),
                      "it needs %ldx%ld pixels, and does not fit its place of %dx%d. Use a larger "
                      "window or a smaller file, or allow scaling with `%s.fit: shrink`.",
                      lround(raster->width * raster->scale), lround(raster->height * raster->scale),
                      place->width, place->height, raster->format->prefix);
}

bool preload_check_fit(const Scene *scene, int width, int height, GError **error) {
    return visit_rasters(scene, &(Frame){width, height}, check_fit, error);
}

static bool prepare(const Scene *scene, const Frame *place, GError **error) {
    Raster *raster = scene_raster(scene);
    if (!raster_load(raster, error))
        return false;
    g_ptr_array_unref(raster_rendition(raster, raster_place(raster, place->width, place->height),
                                       scene->background));
    return true;
}

void preload_rasters(const Scene *scene, int width, int height) {
    visit_rasters(scene, &(Frame){width, height}, prepare, NULL);
}
