// Rays switch abruptly from each viewpoint to the next.
#include "shaders/camera/bending/bending.h"
#include "shaders/camera/camera.h"

const Camera piecewise_camera = {
    .technique = {"piecewise", bend_settings, bend_check, bending_create, bending_destroy,
                  .check_scene = bending_check_scene, .capabilities = BENDS_RAYS}};
