// Rays switch abruptly from each viewpoint to the next.
#include "shaders/camera/bending/bending.h"
#include "shaders/camera/camera.h"

static void *create(RenderContext *context, const Settings *settings, GError **error) {
    return bending_create(context, settings, false, error);
}

const Camera piecewise_camera = {.technique = {"piecewise", bend_settings, bend_check, create,
                                               bending_destroy, .check_scene = bending_check_scene,
                                               .capabilities = BENDS_RAYS}};
